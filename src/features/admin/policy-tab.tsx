import { entryFor, type Company } from "@/domain/company/company";
import { capitalized } from "@/domain/text/text";
import { CheckField, TextArea, TextField } from "@/ui/field";
import { MileageRates, PerDiemRates } from "./allowances";
import { SettingsForm, filledFor } from "./settings-form";
import { ApprovalSettings } from "./approval-settings";

/** The current categories, plus any removed category that still has a rule. */
const policyCategories = (company: Company) => [
  ...new Set([...company.categories, ...Object.keys(company.category_limits), ...company.description_required]),
];

const Categories = () => (
  <SettingsForm
    title="Categories"
    changeOf={(valueOf) => ({
      categories: valueOf("categories")
        .split(",")
        .filter((name) => name.trim()),
    })}
  >
    {(company, errors) => (
      <TextField
        label="Categories"
        name="categories"
        hint="Separated by commas."
        defaultValue={company.categories.join(", ")}
        error={errors.categories}
      />
    )}
  </SettingsForm>
);

function RuleRow({ category, company }: { category: string; company: Company }) {
  return (
    <tr>
      <th scope="row" className="font-medium wrap-anywhere">
        {capitalized(category)}
      </th>
      <td>
        <input
          name={`limit ${category}`}
          aria-label={`Limit for ${category}`}
          inputMode="decimal"
          placeholder="None"
          defaultValue={entryFor(company.category_limits, category)}
          className="control text-right tabular-nums"
        />
      </td>
      <td className="text-center">
        <input
          type="checkbox"
          name={`described ${category}`}
          aria-label={`Description needed for ${category}`}
          defaultChecked={company.description_required.includes(category)}
          className="size-4 align-middle"
        />
      </td>
    </tr>
  );
}

const Rules = () => (
  <SettingsForm
    title="Policy"
    changeOf={(valueOf, company) => ({
      category_limits: filledFor(policyCategories(company), (category) => valueOf(`limit ${category}`)),
      description_required: policyCategories(company).filter((category) => valueOf(`described ${category}`)),
      max_age_days: valueOf("max_age_days").trim() ? Number(valueOf("max_age_days")) || 0 : null,
    })}
  >
    {(company, errors) => (
      <>
        <p className="text-muted">
          An expense that breaks a rule is flagged for its sender and for finance. It is never refused.
        </p>
        <div className="-mx-4 border-b">
          <table className="data-table">
            <thead>
              <tr>
                <th scope="col">Category</th>
                <th scope="col" className="w-32 text-right sm:w-44">
                  Limit in {company.home_currency}
                </th>
                <th scope="col" className="w-24 text-center sm:w-44">
                  Needs a description
                </th>
              </tr>
            </thead>
            <tbody>
              {policyCategories(company).map((category) => (
                <RuleRow key={category} category={category} company={company} />
              ))}
            </tbody>
          </table>
        </div>
        {errors.category_limits && <p className="text-bad">{errors.category_limits}</p>}
        <TextField
          label="Oldest acceptable age, in days"
          name="max_age_days"
          inputMode="numeric"
          placeholder="None"
          className="max-w-52"
          defaultValue={company.max_age_days ?? ""}
          error={errors.max_age_days}
        />
      </>
    )}
  </SettingsForm>
);

const MoreFields = () => (
  <SettingsForm
    title="Tax, cards and projects"
    changeOf={(valueOf) => ({
      track_tax: valueOf("track_tax") !== "",
      company_cards: valueOf("company_cards") !== "",
      projects: valueOf("projects")
        .split("\n")
        .filter((name) => name.trim()),
    })}
  >
    {(company, errors) => (
      <>
        <CheckField
          label="Track tax"
          name="track_tax"
          defaultChecked={company.track_tax}
          hint="An expense asks for the VAT or sales tax in its amount, and the ledger files carry it."
        />
        <CheckField
          label="Company cards"
          name="company_cards"
          defaultChecked={company.company_cards}
          hint="An expense asks who paid, and finance can match card statements. What the company paid is booked, and not repaid."
        />
        <TextArea
          label="Projects"
          name="projects"
          rows={3}
          hint="One on each line. With none, nobody is asked for a project."
          defaultValue={company.projects.join("\n")}
          error={errors.projects}
        />
      </>
    )}
  </SettingsForm>
);

const Safety = () => (
  <SettingsForm
    title="Sign-in and retention"
    changeOf={(valueOf) => ({
      require_second_factor: valueOf("require_second_factor") !== "",
      retention_years: valueOf("retention_years").trim() ? Number(valueOf("retention_years")) || 0 : null,
      financial_year_start: valueOf("financial_year_start"),
    })}
  >
    {(company, errors) => (
      <>
        <CheckField
          label="Require two-step sign-in of finance and admins"
          name="require_second_factor"
          defaultChecked={company.require_second_factor}
          hint="Until they have turned it on under Account, they count as employees. That holds for you too."
        />
        <div className="grid gap-3 sm:grid-cols-2">
          <TextField
            label="Years to keep expenses"
            name="retention_years"
            inputMode="numeric"
            placeholder="For ever"
            hint="From the end of the financial year. Only the purge command removes them."
            defaultValue={company.retention_years ?? ""}
            error={errors.retention_years}
          />
          <TextField
            label="The financial year starts on"
            name="financial_year_start"
            hint="Month and day, like 04-01."
            defaultValue={company.financial_year_start}
            error={errors.financial_year_start}
          />
        </div>
      </>
    )}
  </SettingsForm>
);

export const PolicyTab = () => (
  <>
    <Categories />
    <Rules />
    <ApprovalSettings />
    <MoreFields />
    <MileageRates />
    <PerDiemRates />
    <Safety />
  </>
);
