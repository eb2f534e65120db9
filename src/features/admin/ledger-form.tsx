import { useQuery } from "@tanstack/react-query";
import { useTRPC } from "@/client/trpc";
import { entryFor, taxedTypeOf, LEDGER_DATES, type Company } from "@/domain/company/company";
import { capitalized } from "@/domain/text/text";
import { TextField, SelectField, Options } from "@/ui/field";
import { SettingsForm, filledFor } from "./settings-form";

export function Ledger() {
  const { data: isAdjusted } = useQuery(useTRPC().balances.areAdjusted.queryOptions());
  return (
    <SettingsForm
      title="Ledger"
      changeOf={(valueOf, { categories, accounts, company_cards, track_tax }) => ({
        ...(company_cards && { card_account: valueOf("card_account") }),
        ...(isAdjusted && {
          advance_account: valueOf("advance_account"),
          write_off_account: valueOf("write_off_account"),
        }),
        ...(track_tax && {
          tax_account: valueOf("tax_account").trim() || null,
          taxed_type: valueOf("taxed_type").trim() || null,
        }),
        accounts: filledFor([...categories, ...Object.keys(accounts)], (category) => valueOf(`account ${category}`)),
        payable_account: valueOf("payable_account"),
        tax_type: valueOf("tax_type"),
        ledger_dates: valueOf("ledger_dates") as Company["ledger_dates"],
      })}
    >
      {(company, errors) => (
        <>
          <p className="text-muted">The account for each category: its code in Xero, or its name in QuickBooks.</p>
          <div className="grid grid-cols-2 gap-3 sm:grid-cols-3">
            {[...new Set([...company.categories, ...Object.keys(company.accounts)])].map((category) => (
              <TextField
                key={category}
                label={capitalized(category)}
                name={`account ${category}`}
                placeholder={capitalized(category)}
                maxLength={100}
                defaultValue={entryFor(company.accounts, category)}
              />
            ))}
          </div>
          <div className="grid gap-3 border-t pt-4 sm:grid-cols-3">
            <TextField
              label="Credit account (QuickBooks)"
              name="payable_account"
              defaultValue={company.payable_account}
              error={errors.payable_account}
            />
            <TextField
              label="Tax rate (Xero)"
              name="tax_type"
              defaultValue={company.tax_type}
              error={errors.tax_type}
            />
            {company.company_cards && (
              <TextField
                label="The card's account"
                name="card_account"
                defaultValue={company.card_account}
                error={errors.card_account}
              />
            )}
            {isAdjusted && (
              <>
                <TextField
                  label="Advances and repayments"
                  name="advance_account"
                  defaultValue={company.advance_account}
                  error={errors.advance_account}
                />
                <TextField
                  label="Write-offs"
                  name="write_off_account"
                  defaultValue={company.write_off_account}
                  error={errors.write_off_account}
                />
              </>
            )}
            {company.track_tax && (
              <>
                <TextField
                  label="Tax account (QuickBooks)"
                  name="tax_account"
                  placeholder="Not booked apart"
                  defaultValue={company.tax_account ?? ""}
                  error={errors.tax_account}
                />
                <TextField
                  label="Rate of taxed lines (Xero)"
                  name="taxed_type"
                  placeholder={taxedTypeOf(company)}
                  defaultValue={company.taxed_type ?? ""}
                  error={errors.taxed_type}
                />
              </>
            )}
            <SelectField label="Dates" name="ledger_dates" defaultValue={company.ledger_dates}>
              <Options values={LEDGER_DATES} />
            </SelectField>
          </div>
        </>
      )}
    </SettingsForm>
  );
}
