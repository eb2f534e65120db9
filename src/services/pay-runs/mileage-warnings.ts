import { mileageYearOf, tierMismatch, mileageSchema } from "@/domain/allowances/mileage";
import type { Company } from "@/domain/company/company";
import { groupBy } from "@/domain/lists/group-by";
import type { StoredWarning } from "@/domain/pay-runs/warnings";
import type { Db } from "@/infra/db/client";
import { journeysOf } from "@/infra/db/warning-queries";
import { inSlices } from "@/infra/slices";
import type { Contents } from "./plan";

/** A journey keeps its amount when an earlier one is rejected, so a year's tier may be left partly unused. */
export async function mileageWarnings(db: Db, { included }: Contents, company: Company): Promise<StoredWarning[]> {
  if (!company.mileage_rates.some(({ above }) => above)) return [];
  const yearOf = (day: string) => mileageYearOf(day, company.mileage_year_start)[0];
  const keyOf = ({ ownerKey, expenseDate }: { ownerKey: string; expenseDate: string }) =>
    `${yearOf(expenseDate)} ${ownerKey}`;
  const lastOfYear = new Map(
    included.filter(({ row }) => row.kind === "mileage").map((source) => [keyOf(source.row), source]),
  );
  const warnings: StoredWarning[] = [];
  for await (const some of inSlices([...lastOfYear.values()], 100)) {
    const [from = ""] = some.map(({ row }) => yearOf(row.expenseDate)).sort();
    const journeys = groupBy(
      await journeysOf(
        db,
        some.map(({ row }) => row.ownerKey),
        from,
      ),
      keyOf,
    );
    for (const { row, owner } of some) {
      const mismatch = tierMismatch(
        (journeys.get(keyOf(row)) ?? []).map(({ allowance }) => mileageSchema.parse(JSON.parse(allowance))),
      );
      if (mismatch)
        warnings.push({
          employee_id: owner.employeeId,
          receipt_id: row.id,
          cause: { kind: "mileage_tier", ...mismatch },
        });
    }
  }
  return warnings;
}
