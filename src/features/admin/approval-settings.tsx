import { CheckField, TextField } from "@/ui/field";
import { SettingsForm } from "./settings-form";

export const ApprovalSettings = () => (
  <SettingsForm
    title="Who approves"
    changeOf={(valueOf) => ({
      manager_approval: valueOf("manager_approval") !== "",
      second_manager_above: valueOf("second_manager_above"),
      auto_approve_below: valueOf("auto_approve_below"),
      auto_approve_monthly_cap: valueOf("auto_approve_monthly_cap"),
      audit_percent: /\d/.test(valueOf("audit_percent"))
        ? Number(valueOf("audit_percent").replace(",", ".").replace("%", ""))
        : -1,
    })}
  >
    {(company, errors) => {
      const amount = (name: "second_manager_above" | "auto_approve_below" | "auto_approve_monthly_cap") => ({
        name,
        inputMode: "decimal" as const,
        defaultValue: company[name] ?? "",
        error: errors[name],
      });
      return (
        <>
          <CheckField
            label="Managers approve first"
            name="manager_approval"
            defaultChecked={company.manager_approval}
            hint="An expense goes to its owner's manager, and then to finance. Once this is on, set the managers under People."
          />
          <div className="grid gap-3 sm:grid-cols-2">
            <TextField
              label={`A second manager above, in ${company.home_currency}`}
              placeholder="Never"
              {...amount("second_manager_above")}
            />
            <TextField
              label={`Approve automatically below, in ${company.home_currency}`}
              placeholder="Never"
              hint="Only where the claim matches the receipt, and nothing is flagged."
              {...amount("auto_approve_below")}
            />
            <TextField
              label="Automatic approvals for one person in a month, at most"
              placeholder="Ten times that amount"
              {...amount("auto_approve_monthly_cap")}
            />
            <TextField
              label="Percent of automatic approvals that a person checks instead"
              name="audit_percent"
              inputMode="decimal"
              defaultValue={company.audit_percent}
              error={errors.audit_percent}
            />
          </div>
        </>
      );
    }}
  </SettingsForm>
);
