import { overlaps } from "@/domain/allowances/per-diem";
import type { Status } from "@/domain/approvals/status";
import { isLikeMerchant } from "@/domain/expenses/merchant";
import { KIND_OF, type Finding } from "@/domain/flags/finding";
import { allowancesOf } from "@/infra/db/allowance-queries";
import { claimOf } from "@/infra/db/claim-columns";
import type { Db } from "@/infra/db/client";
import type { ExpenseRow } from "@/infra/db/expense-rows";
import { withSameAmountAndDay, type Twin } from "@/infra/db/flag-queries";

const MAX_NAMED = 5;

/** A twin that may be paid matters most, and a draft least: few people can see it. */
const URGENCY: Status[] = ["approved", "pending_review", "rejected", "draft"];

type Likeness = Extract<Finding["code"], `same_${string}`>;

export const flagRow = (receiptSeq: number, finding: Finding, otherSeq: number | null = null) => ({
  receiptSeq,
  otherSeq,
  kind: KIND_OF[finding.code],
  detail: JSON.stringify(finding),
});

/** Flags on both sides of each pair. In a large group only the newcomer gets them, or the first few would gather without end. */
export function twinFlags(seq: number, code: Likeness, twins: Twin[]) {
  const named = twins.toSorted((a, b) => URGENCY.indexOf(a.status) - URGENCY.indexOf(b.status)).slice(0, MAX_NAMED);
  return named.flatMap((twin) => [
    flagRow(seq, { code }, twin.seq),
    ...(twins.length <= MAX_NAMED ? [flagRow(twin.seq, { code }, seq)] : []),
  ]);
}

/** Replaces an expense's flags of one kind, and those that name it. In a large group the others keep the ones that still hold. */
export async function replaceTwinFlags(tx: Db, seq: number, code: Likeness, twins: Twin[]): Promise<void> {
  const kept = twins.length > MAX_NAMED ? twins.map((twin) => twin.seq) : [];
  await tx.flag.deleteMany({
    where: { kind: KIND_OF[code], OR: [{ receiptSeq: seq }, { otherSeq: seq, receiptSeq: { notIn: kept } }] },
  });
  await tx.flag.createMany({ data: twinFlags(seq, code, twins) });
}

/** Colleagues on one trip rightly claim the same allowance, so allowances are compared with their owner's alone. */
export async function sameClaim(db: Db, row: ExpenseRow): Promise<[Likeness, Twin[]]> {
  const { allowance, amount, expenseDate: day } = claimOf(row);
  if (allowance?.kind === "per_diem") {
    const others = await allowancesOf(db, row, "per_diem", allowance.start, "9999-12-31");
    return ["same_days", others.filter((other) => overlaps(allowance, other.allowance))];
  }
  if (allowance) {
    const others = await allowancesOf(db, row, "mileage", day, day);
    return ["same_journey", others.filter((other) => other.allowance.distance === allowance.distance)];
  }
  const others = amount === null || day === "" ? [] : await withSameAmountAndDay(db, row);
  return ["same_claim", others.filter(({ merchantKey }) => isLikeMerchant(merchantKey, row.merchantKey))];
}
