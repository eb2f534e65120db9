import { overlaps } from "@/domain/allowances/per-diem";
import { isLikeMerchant } from "@/domain/expenses/merchant";
import { allowancesOf } from "@/infra/db/allowance-queries";
import { claimOf } from "@/infra/db/claim-columns";
import type { Db } from "@/infra/db/client";
import type { ExpenseRow } from "@/infra/db/expense-rows";
import { withSameAmountAndDay, type Twin } from "@/infra/db/flag-queries";

/** Colleagues on one trip rightly claim the same allowance, so allowances are compared with their owner's alone. */
export async function withSameClaim(db: Db, row: ExpenseRow): Promise<Twin[]> {
  const { allowance, amount, expenseDate: day } = claimOf(row);
  if (allowance?.kind === "per_diem") {
    const others = await allowancesOf(db, row, "per_diem", allowance.start, "9999-12-31");
    return others.filter((other) => overlaps(allowance, other.allowance));
  }
  if (allowance) {
    const others = await allowancesOf(db, row, "mileage", day, day);
    return others.filter((other) => other.allowance.distance === allowance.distance);
  }
  const others = amount === null || day === "" ? [] : await withSameAmountAndDay(db, row);
  return others.filter(({ merchantKey }) => isLikeMerchant(merchantKey, row.merchantKey));
}
