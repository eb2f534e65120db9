// An expense may have several files: the pages of one bill, or a bill and its card slip.
import { sum } from "../money/arithmetic";
import { fromDecimal } from "../money/typed-amount";
import type { Details, Reading } from "./reading";

export type Found = Omit<Reading, "totalRegion" | "text">;

/** What was read from a file. */
export type Paper = Found & { text: string };

export interface Claimed {
  amount: number | null;
  currency: string;
}

const isClaimed = ({ amount, currency }: Claimed, decimal: string | null) =>
  amount !== null && decimal !== null && fromDecimal(decimal, currency) === Math.abs(amount);

/** Compares the numbers alone: a currency is often inferred, and a refund is often printed without its sign. */
export const agreesWith = (claimed: Claimed, { amount, details }: Found) =>
  isClaimed(claimed, amount) ||
  details.alsoTrue.some(
    (other) => isClaimed(claimed, other.amount) && (other.currency ?? claimed.currency) === claimed.currency,
  );

/**
 * Sums the files' totals, as for two tickets. Equal totals count once, or attaching a receipt twice would double it. A
 * total in another currency does not count.
 */
export const sumOfTotals = (readings: Found[], currency: string) =>
  sum([
    ...new Set(
      readings
        .filter(({ details }) => details.currencies.length === 0 || details.currencies.includes(currency))
        .map(({ amount, details }) => (details.isRefund ? -1 : 1) * (fromDecimal(amount ?? "", currency) ?? 0)),
    ),
  ]);

/** A claim matches if it equals any one file's total, or the sum of all the totals. */
export const matchesReceipt = (claimed: Claimed, readings: Found[]) =>
  readings.some((one) => agreesWith(claimed, one)) ||
  (Boolean(claimed.amount) && Math.abs(sumOfTotals(readings, claimed.currency)) === Math.abs(claimed.amount ?? 0));

/**
 * Picks the reading to take the total from: one that matches the claim, or else the last, since a
 * bill ends with its total.
 */
export const pickTotalReading = <One extends Found>(readings: One[], claimed?: Claimed): One | undefined =>
  (claimed && readings.length > 1 ? readings.findLast((one) => agreesWith(claimed, one)) : undefined) ??
  readings.findLast(({ amount, isTotalCertain }) => amount && isTotalCertain) ??
  readings.findLast(({ amount }) => amount);

/** Picks the reading to take each field from. The merchant and the date are on a bill's first page. */
export function sourcesOf<One extends Found>(readings: One[], claimed?: Claimed) {
  const total = pickTotalReading(readings, claimed);
  return {
    merchant: readings.find(({ merchant }) => merchant),
    expense_date: readings.find(({ expenseDate }) => expenseDate),
    amount: total,
    currency: total?.currency ? total : readings.find(({ currency }) => currency),
    // A card slip repeats the bill's total without its tax.
    tax: readings.findLast(({ amount, details }) => details.tax && amount === total?.amount),
  };
}

export type Combined = Omit<Found, "isTotalCertain" | "details"> &
  Pick<Details, "tax" | "isRefund" | "category" | "unsure" | "currencies">;

/** Merges the readings of all files into one. */
export function combined(readings: Found[], claimed?: Claimed): Combined {
  const from = sourcesOf(readings, claimed);
  return {
    merchant: from.merchant?.merchant ?? null,
    expenseDate: from.expense_date?.expenseDate ?? null,
    amount: from.amount?.amount ?? null,
    currency: from.currency?.currency ?? null,
    currencies: from.currency?.details.currencies ?? [],
    tax: from.tax?.details.tax ?? null,
    isRefund: from.amount?.details.isRefund ?? false,
    category: readings.find(({ details }) => details.category)?.details.category ?? null,
    unsure: readings.flatMap((one) => one.details.unsure.filter((field) => from[field] === one)),
  };
}
