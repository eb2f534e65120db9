import { entryFor, type Company } from "@/domain/company/company";
import { capitalized } from "@/domain/text/text";
import { TextField } from "@/ui/field";
import { SettingsForm, filledFor } from "./settings-form";

/** A rule may be for a category that is no longer offered. */
const ruled = (company: Company) => [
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
      category_limits: filledFor(ruled(company), (category) => valueOf(`limit ${category}`)),
      description_required: ruled(company).filter((category) => valueOf(`described ${category}`)),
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
              {ruled(company).map((category) => (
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

export const PolicyTab = () => (
  <>
    <Categories />
    <Rules />
  </>
);
