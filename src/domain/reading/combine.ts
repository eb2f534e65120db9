// An expense may have several files: the pages of one bill, or a bill and its card slip.
import { fromDecimal } from "../money/typed-amount";
import type { Reading } from "./reading";

type Found = Pick<Reading, "merchant" | "expenseDate" | "amount" | "currency" | "isTotalCertain">;

export interface Claimed {
  amount: number | null;
  currency: string;
}

/** Compares the numbers alone: a currency is often inferred, and a refund is often printed without its sign. */
export const agreesWith = ({ amount, currency }: Claimed, reading: Pick<Reading, "amount">) =>
  amount !== null && reading.amount !== null && fromDecimal(reading.amount, currency) === Math.abs(amount);

/** The reading that has the expense's total: one that bears the claim out, or else the last, as a bill ends in its total. */
export const withTotal = <One extends Found>(readings: One[], claimed?: Claimed): One | undefined =>
  (claimed && readings.length > 1 ? readings.findLast((one) => agreesWith(claimed, one)) : undefined) ??
  readings.findLast(({ amount, isTotalCertain }) => amount && isTotalCertain) ??
  readings.findLast(({ amount }) => amount);

/** What the files say together. A bill's name and date stand on its first page. */
export function combined(readings: Found[], claimed?: Claimed): Omit<Found, "isTotalCertain"> {
  const total = withTotal(readings, claimed);
  const first = (name: "merchant" | "expenseDate" | "currency") => readings.find((one) => one[name])?.[name] ?? null;
  return {
    merchant: first("merchant"),
    expenseDate: first("expenseDate"),
    amount: total?.amount ?? null,
    currency: total?.currency ?? first("currency"),
  };
}
