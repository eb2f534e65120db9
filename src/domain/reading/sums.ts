// The arithmetic that ties a receipt's amounts together.
import { sum } from "../money/arithmetic";
import type { Label } from "./labels";
import type { MoneyLine } from "./money-lines";

const MAX_ADJUSTMENTS = 6;
const MAX_TIP_SHARE = 0.4;

export const isOneOf = (line: MoneyLine, ...labels: Label[]) => line.label !== null && labels.includes(line.label);
export const isSum = (line: MoneyLine) => isOneOf(line, "due", "total", "amount", "subtotal");

/** Returns the amount tendered less the change or cashback, for each way of pairing the two. */
export function payments(lines: MoneyLine[]): { paid: number; handed: number }[] {
  return lines.flatMap((back, index) => {
    if (!isOneOf(back, "change", "cashback")) return [];
    const before = lines.slice(Math.max(0, index - 3), index);
    const named = before.filter((line) => isOneOf(line, "cash", "card"));
    const isAbovePurchase = ({ value }: MoneyLine) =>
      lines.some((line) => isSum(line) && line.value === value - back.value);
    const handed =
      back.label === "cashback" ? lines.filter(isAbovePurchase) : named.length > 0 ? named : before.slice(-1);
    return handed
      .filter(({ value }) => value > back.value)
      .map(({ value }) => ({ paid: value - back.value, handed: value }));
  });
}

/** Returns every total reachable from `start` by applying a subset of the taxes, fees, tips, discounts and rounding. */
function outcomes(start: number, adjustments: MoneyLine[]): Set<number> {
  let reached = [start];
  for (const { label, value, isNegative } of adjustments) {
    const signs = label === "rounding" ? [1, -1] : label === "discount" || isNegative ? [-1] : [1];
    reached = reached.flatMap((one) => [one, ...signs.map((sign) => one + sign * value)]);
  }
  return new Set(reached);
}

/** Tills round to 0.05 or, in crowns, rupees and forints, to whole units. */
const isRoundedTo = (exact: number, rounded: number) =>
  (rounded % 50 === 0 && exact % 50 !== 0 && Math.abs(exact - rounded) < 50) ||
  (rounded % 1000 === 0 && exact % 1000 !== 0 && exact > 50_000 && Math.abs(exact - rounded) <= 500);

/** Returns the earlier totals from which this line's amount can be derived. */
export function sumsBehind(lines: MoneyLine[], index: number): MoneyLine[] {
  const line = lines[index];
  if (!line || !(isSum(line) || isOneOf(line, "card", "cash", "rounding") || line.label === null)) return [];
  const before = lines.slice(Math.max(0, index - MAX_ADJUSTMENTS - 1), index);
  return before.filter((earlier, place) => {
    if (!(isSum(earlier) || earlier.label === "card") || earlier.value === line.value) return false;
    const adjustments = before
      .slice(place + 1)
      .filter((other) => !isSum(other) && !isOneOf(other, "cash", "card", "change", "cashback", "prepaid"));
    const isRounding = line.label !== null && line.label !== "cash" && isRoundedTo(earlier.value, line.value);
    // Discounts have too many names to recognise, so try subtracting every line in between.
    const isReduced = earlier.label === "subtotal" && isOneOf(line, "total", "due");
    if (isReduced && earlier.value - sum(before.slice(place + 1).map(({ value }) => value)) === line.value) return true;
    // A total may be followed by its own net and tax breakdown, which does not reduce it.
    if (line.value < earlier.value && !adjustments.some((other) => isOneOf(other, "rounding", "discount")))
      return isRounding;
    const hasTip = line.isBelowOpenTip && isSum(line) && line.value <= earlier.value * (1 + MAX_TIP_SHARE);
    return isRounding || hasTip || outcomes(earlier.value, adjustments).has(line.value);
  });
}

export function isSumOfItems(lines: MoneyLine[], index: number): boolean {
  const items = lines.slice(0, index).filter((line) => line.label === null || line.label === "discount");
  let rest = lines[index]?.value ?? 0;
  return items
    .toReversed()
    .some(({ value, isNegative, label }) => (rest -= isNegative || label ? -value : value) === 0);
}

/** Needs no labels, so it works when they are unreadable, and for a hotel bill with an unlabelled total. */
export function isSumOfLinesAbove(lines: MoneyLine[], index: number): boolean {
  let rest = lines[index]?.value ?? 0;
  const above = lines.slice(0, index).filter(({ value }) => value > 0);
  return above.toReversed().some(({ value }, place) => (rest -= value) === 0 && place > 0);
}

export const isNetPlusTax = (lines: MoneyLine[], total: number) =>
  lines.some(({ values }) =>
    values.some((net, place) => net > 0 && net < total && net + (values[place + 1] ?? 0) === total),
  );

/** Whether a line is the balance due after a payment or a deposit is subtracted from an earlier total. */
export const isRemainder = (lines: MoneyLine[], index: number) =>
  lines.slice(0, index).some((total, place) => {
    if (!isOneOf(total, "total", "due")) return false;
    const paid = lines.slice(place + 1, index).filter((line) => isOneOf(line, "prepaid", "cash", "card"));
    const rest = total.value - sum(paid.map(({ value }) => value));
    return rest < total.value && lines[index]?.label === "due" && rest === lines[index].value;
  });

/** Computes an illegible or blank total from the last subtotal and the tax, fees or tip below it. */
export function impliedTotal(lines: MoneyLine[]): { value: number; from: MoneyLine; hasTip: boolean } | null {
  const last = lines.findLastIndex((line) => isOneOf(line, "tax", "fee", "tip") && !line.isInTaxTable);
  const start = lines.slice(0, Math.max(0, last)).findLastIndex((line) => !isOneOf(line, "tax", "fee", "tip"));
  const from = lines[start];
  const added = lines.slice(start + 1, last + 1);
  const hasTip = added.length === 1 && added[0]?.label === "tip" && !added[0].row.plain.includes("%");
  if (!from || !(hasTip ? isSum(from) || from.label === "card" : from.label === "subtotal")) return null;
  const extra = sum(added.map(({ value }) => value));
  // A tip that is already in the total is often listed under it.
  const isIncluded = hasTip && lines.some(({ value }) => value === from.value - extra);
  return extra > 0 && extra <= from.value * MAX_TIP_SHARE && !isIncluded
    ? { value: from.value + extra, from, hasTip }
    : null;
}
