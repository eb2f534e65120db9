import { useViewer } from "@/client/viewer";
import { SecondPersonField } from "@/components/second-person-field";
import type { Address, Company } from "@/domain/company/company";
import { CURRENCIES } from "@/domain/money/currencies";
import { masked } from "@/domain/text/text";
import { CheckField, Options, SelectField, TextField } from "@/ui/field";
import { Ledger } from "./ledger-form";
import { SettingsForm } from "./settings-form";

const General = () => (
  <SettingsForm
    title="Company"
    changeOf={(valueOf) => ({
      company_name: valueOf("company_name").trim() || undefined,
      home_currency: valueOf("home_currency"),
      time_zone: valueOf("time_zone") || null,
      require_second_person: valueOf("require_second_person") !== "",
      allow_self_approval: valueOf("allow_self_approval") !== "",
    })}
  >
    {(company, errors) => (
      <>
        <div className="grid grid-cols-[1fr_7rem] gap-3">
          <TextField label="Name" name="company_name" defaultValue={company.company_name} error={errors.company_name} />
          <SelectField
            label="Home currency"
            name="home_currency"
            defaultValue={company.home_currency}
            error={errors.home_currency}
          >
            <Options values={CURRENCIES} />
          </SelectField>
          <p className="col-span-full text-xs text-muted">
            Expenses are paid in the home currency, which an open or paid run fixes. Category limits keep their numbers
            if it changes.
          </p>
        </div>
        <SelectField
          label="Time zone"
          name="time_zone"
          defaultValue={company.time_zone ?? ""}
          hint="For the days of payments and bookings."
        >
          <option value="">As on the server</option>
          <Options values={[...new Set([company.time_zone ?? "UTC", ...Intl.supportedValuesOf("timeZone")])].sort()} />
        </SelectField>
        <CheckField
          label="Allow self-approval"
          name="allow_self_approval"
          defaultChecked={company.allow_self_approval}
          hint="For a team of one: finance and admins may decide their own expenses. The history marks each such decision."
        />
        <SecondPersonField isOn={company.require_second_person} />
      </>
    )}
  </SettingsForm>
);

const ACCOUNT_FIELDS = [
  ["iban", "IBAN", "For SEPA files."],
  ["bic", "BIC", "Optional."],
  ["routing_number", "Routing number", "For NACHA files."],
  ["company_id", "Company id", "Your bank gives you this for ACH."],
  ["immediate_origin", "Immediate origin", "Only if your bank wants its routing number here."],
] as const;

/** Account numbers are shown masked. A field is sent only if it differs from this, so the mask is never saved. */
const displayValue = (company: Company, name: (typeof ACCOUNT_FIELDS)[number][0]) =>
  company[name] && (name === "iban" || name === "routing_number") ? masked(company[name]) : (company[name] ?? "");

const PayingAccount = () => (
  <SettingsForm
    title="Paying account"
    changeOf={(valueOf, company) =>
      Object.fromEntries(
        ACCOUNT_FIELDS.filter(([name]) => valueOf(name) !== displayValue(company, name)).map(([name]) => [
          name,
          valueOf(name),
        ]),
      )
    }
  >
    {(company, errors) => (
      <div className="grid gap-3 sm:grid-cols-2">
        {ACCOUNT_FIELDS.map(([name, label, hint]) => (
          <TextField
            key={name + displayValue(company, name)}
            {...{ name, label, hint }}
            autoComplete="off"
            defaultValue={displayValue(company, name)}
            error={errors[name]}
          />
        ))}
      </div>
    )}
  </SettingsForm>
);

const ADDRESS_FIELDS = [
  ["street", "Street"],
  ["building", "Number"],
  ["postcode", "Postcode"],
  ["town", "Town"],
  ["country", "Country code"],
] as const;

const PayerAddress = () => (
  <SettingsForm
    title="Address"
    changeOf={(valueOf) => {
      const parts = ADDRESS_FIELDS.map(([name]) => [name, valueOf(name).trim()] as const);
      return { address: parts.some(([, part]) => part) ? (Object.fromEntries(parts) as Address) : null };
    }}
  >
    {({ address }, errors) => (
      <>
        <p className="text-muted">
          SEPA needs at least the town and the country when a bank is outside the EEA, as in Switzerland or the UK.
        </p>
        <div className="grid grid-cols-2 gap-3 sm:grid-cols-3">
          {ADDRESS_FIELDS.map(([name, label]) => (
            <TextField
              key={name}
              {...{ name, label }}
              defaultValue={address?.[name]}
              error={errors.address?.includes(name) ? errors.address : undefined}
            />
          ))}
        </div>
      </>
    )}
  </SettingsForm>
);

export const CompanyTab = () => (
  <>
    <General />
    <PayingAccount />
    {useViewer().homeCurrency === "EUR" && <PayerAddress />}
    <Ledger />
  </>
);
