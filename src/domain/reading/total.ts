import { editDistance } from "../text/text";
import type { Label } from "./labels";
import type { MoneyLine } from "./money-lines";

export interface Total {
  line: MoneyLine;
  isCertain: boolean;
}

/** How strongly a label says "this is what was paid". */
const LABEL_WEIGHTS: Partial<Record<Label, number>> = { due: 5, total: 4, card: 3, amount: 2, subtotal: 1, cash: 1 };
const REPEAT_SHARE = 0.25;
const WEIGHTS = { cashLessChange: 4.5, adjusted: 2, sumOfItems: 1.5, netPlusTax: 1, superseded: -4, handedOver: -3 };
const MIN_SCORE = 2.5;
const CERTAIN = { score: 5, lead: 2.5 };
/** Tills round to 0.05 or, in crowns and forints, to whole units. */
const MAX_ROUNDING = 500;
const MAX_ADJUSTMENTS = 6;

const isOneOf = (line: MoneyLine, ...labels: Label[]) => line.label !== null && labels.includes(line.label);
const isSum = (line: MoneyLine) => isOneOf(line, "due", "total", "amount", "subtotal");

function weightOf(line: MoneyLine): number {
  const weight = (line.label && LABEL_WEIGHTS[line.label]) ?? 0;
  const isTableRow = line.values.length > 1 && (line.isInTaxTable || new Set(line.values).size > 2);
  return isTableRow || !line.isPrice ? weight * (isTableRow ? 0.25 : 0.75) : weight;
}

/** What was handed over less the change, for each way to pair the two. */
function paidInCash(lines: MoneyLine[]): { paid: number; handed: number }[] {
  return lines.flatMap((change, index) => {
    if (change.label !== "change") return [];
    const before = lines.slice(Math.max(0, index - 3), index);
    const named = before.filter((line) => isOneOf(line, "cash", "card"));
    return (named.length > 0 ? named : before.slice(-1))
      .filter(({ value }) => value > change.value)
      .map(({ value }) => ({ paid: value - change.value, handed: value }));
  });
}

/** All that a sum can become through some of the taxes, fees, tips, discounts and rounding under it. */
function outcomes(start: number, adjustments: MoneyLine[]): Set<number> {
  let reached = [start];
  for (const { label, value, isNegative } of adjustments) {
    const signs = label === "rounding" ? [1, -1] : label === "discount" || isNegative ? [-1] : [1];
    reached = reached.flatMap((sum) => [sum, ...signs.map((sign) => sum + sign * value)]);
  }
  return new Set(reached);
}

/** The earlier sums that lead to this line's amount. */
function sumsBehind(lines: MoneyLine[], index: number): MoneyLine[] {
  const line = lines[index];
  if (!line || !(isSum(line) || isOneOf(line, "card", "rounding") || line.label === null)) return [];
  const before = lines.slice(Math.max(0, index - MAX_ADJUSTMENTS - 1), index);
  return before.filter((sum, place) => {
    if (!isSum(sum) || sum.value === line.value) return false;
    const adjustments = before
      .slice(place + 1)
      .filter((other) => !isSum(other) && !isOneOf(other, "cash", "card", "change"));
    // A sum followed by its own net and tax is not changed by them.
    if (line.value < sum.value && !adjustments.some((other) => isOneOf(other, "rounding", "discount"))) {
      return isRoundedTo(sum.value, line.value) && line.label !== null;
    }
    return (
      outcomes(sum.value, adjustments).has(line.value) || (line.label !== null && isRoundedTo(sum.value, line.value))
    );
  });
}

const isRoundedTo = (exact: number, rounded: number) =>
  rounded % 50 === 0 && exact % 50 !== 0 && Math.abs(exact - rounded) < 50;

function isSumOfItems(lines: MoneyLine[], index: number): boolean {
  const items = lines.slice(0, index).filter((line) => line.label === null || line.label === "discount");
  let rest = lines[index]?.value ?? 0;
  return items
    .toReversed()
    .some(({ value, isNegative, label }) => (rest -= isNegative || label ? -value : value) === 0);
}

const isNetPlusTax = (lines: MoneyLine[], total: number) =>
  lines.some(({ values }) =>
    values.some((net, place) => net > 0 && net < total && net + (values[place + 1] ?? 0) === total),
  );

function scoresOf(lines: MoneyLine[]): Map<number, number> {
  const scores = new Map<number, number>();
  const add = (value: number, weight: number) =>
    scores.has(value) && scores.set(value, (scores.get(value) ?? 0) + weight);
  const addOnce = (values: number[], weight: number) => new Set(values).forEach((value) => add(value, weight));

  for (const line of lines.toSorted((a, b) => weightOf(b) - weightOf(a))) {
    if (line.value === 0 || line.label === "aside" || (line.isNegative && !isOneOf(line, "cash", "card"))) continue;
    if (scores.has(line.value)) add(line.value, weightOf(line) * REPEAT_SHARE);
    else scores.set(line.value, weightOf(line));
  }
  const cash = paidInCash(lines);
  addOnce(
    cash.map(({ paid }) => paid),
    WEIGHTS.cashLessChange,
  );
  addOnce(
    cash.filter(({ paid, handed }) => paid !== handed).map(({ handed }) => handed),
    WEIGHTS.handedOver,
  );

  const steps = lines.flatMap((line, index) =>
    sumsBehind(lines, index).map((sum) => ({ from: sum.value, to: line.value })),
  );
  addOnce(
    steps.map(({ to }) => to),
    WEIGHTS.adjusted,
  );
  addOnce(
    steps.map(({ from }) => from),
    WEIGHTS.superseded,
  );
  // A rounded sum often has no label of its own, and is as good as the sum that it rounds.
  for (const { from, to } of steps) if (Math.abs(from - to) <= MAX_ROUNDING && (scores.get(to) ?? 0) < 4) add(to, 2);

  addOnce(
    lines.filter((line, index) => weightOf(line) > 0 && isSumOfItems(lines, index)).map(({ value }) => value),
    WEIGHTS.sumOfItems,
  );
  addOnce(
    [...scores.keys()].filter((value) => isNetPlusTax(lines, value)),
    WEIGHTS.netPlusTax,
  );
  return scores;
}

const isMisreading = (a: number, b: number) =>
  Math.abs(a - b) > MAX_ROUNDING && editDistance(String(a), String(b)) === 1;

/** The amount that labels and arithmetic speak for most, or null if none is borne out. */
export function findTotal(lines: MoneyLine[]): Total | null {
  const [best, next] = [...scoresOf(lines)].sort(([a, aScore], [b, bScore]) => bScore - aScore || b - a);
  if (!best) return null;
  const [value, score] = best;
  const mentions = lines.filter((line) => line.value === value);
  // A ticket or a stamp names one price and nothing else.
  const isOnlyPrice = !next && mentions.some(({ currencies }) => currencies.length > 0);
  const [line] = mentions.sort((a, b) => weightOf(b) - weightOf(a));
  if (!line || (score < MIN_SCORE && !isOnlyPrice)) return null;
  // Rivals that differ in one digit are one amount read in two ways, and nothing says which is right.
  if (next && next[1] >= MIN_SCORE && score - next[1] < CERTAIN.lead && isMisreading(value, next[0])) return null;
  const isSure = line.fragment.confidence === 1 ? score >= 4 : score >= CERTAIN.score;
  return { line, isCertain: isSure && score - (next?.[1] ?? 0) >= CERTAIN.lead };
}
