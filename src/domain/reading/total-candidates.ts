// Extracts features ("signs") for each candidate total. `npm run fit:reading` fits their weights.
import { groupBy } from "../lists/group-by";
import { editDistance } from "../text/text";
import type { Label } from "./labels";
import type { MoneyLine } from "./money-lines";
import {
  impliedTotal,
  isNetPlusTax,
  isOneOf,
  isRemainder,
  isSum,
  isSumOfItems,
  isSumOfLinesAbove,
  payments,
  sumsBehind,
} from "./sums";

/** Each feature's prior weight. Fitting starts from it, and stays close to it where the training data is sparse. */
export const SIGNS = {
  // The strongest label beside the amount. An amount due is a total too, and has both features.
  due: 1, total: 4, card: 3, amount: 2, subtotal: 1, cash: 1,
  // Other features of how it is printed.
  labelledAgain: 1, repeated: 0.5, onlyAPart: -2, large: 0.5, largest: 1, onlyPrice: 3, doubtfulDigits: -2, typeset: 0.5, converted: -4,
  aboveTotal: -2, totalAndPaid: 2,
  // Arithmetic relations to other amounts.
  cashLessChange: 4.5, handedOver: -3, adjusted: 2, rounded: 1.5, superseded: -4, remainder: -5, sumOfItems: 1.5,
  sumOfLinesAbove: 1.5, netPlusTax: 1, implied: 1.5, withTip: 5, misreadElsewhere: 0.5, belowItsParts: -1.5,
  // The option that no candidate is the total.
  none: 2.5,
}; // prettier-ignore
export type Sign = keyof typeof SIGNS;
export type Signs = Partial<Record<Sign, number>>;

export interface Candidate {
  value: number;
  /** The line where it is printed or, for an implied total, the line that it is derived from. */
  line: MoneyLine;
  signs: Signs;
}

const LABELS = ["due", "total", "card", "amount", "subtotal", "cash"] as const satisfies Label[];
const MAX_ROUNDING = 500;

const labelSign = (line: MoneyLine) => LABELS.find((label) => label === line.label);

/** A total inside a table, or one without decimals, counts for less. */
function strengthOf(line: MoneyLine): number {
  const isTableRow = line.values.length > 1 && (line.isInTaxTable || new Set(line.values).size > 2);
  return isTableRow ? 0.25 : line.isPrice ? 1 : 0.75;
}

function weightOf(line: MoneyLine): number {
  const label = labelSign(line);
  return label ? (SIGNS[label] + (label === "due" ? SIGNS.total : 0)) * strengthOf(line) : 0;
}

const isMisreading = (a: number, b: number) =>
  Math.abs(a - b) > MAX_ROUNDING && editDistance(String(a), String(b)) === 1;

export function candidatesIn(lines: MoneyLine[]): Candidate[] {
  const usable = lines.filter(
    (line) =>
      line.value > 0 &&
      line.label !== "aside" &&
      (!line.isNegative || isOneOf(line, "cash", "card") || (isSum(line) && !line.hasMinus)),
  );
  const valuesWhere = (holds: (all: MoneyLine[], index: number) => boolean) =>
    new Set(lines.filter((_, index) => holds(lines, index)).map(({ value }) => value));
  const sumsOfItems = valuesWhere(isSumOfItems);
  const sumsOfLines = valuesWhere(isSumOfLinesAbove);
  const remainders = valuesWhere(isRemainder);
  const paid = payments(lines);
  const implied = impliedTotal(lines);
  const steps = lines.flatMap((line, index) =>
    sumsBehind(lines, index).map(({ value }) => ({ from: value, to: line.value })),
  );
  const prices = usable.filter((line) => line.isPrice && !isOneOf(line, "cash", "change"));
  const largest = Math.max(...prices.map(({ value }) => value));
  const usualHeight = lines.map(({ fragment }) => fragment.height).sort((a, b) => a - b)[lines.length >> 1] ?? 1;
  const isLowered = lines.some((line) => line.value > 0 && (line.label === "discount" || line.isNegative));

  const firstSign = usable.find((line) => isOneOf(line, "due", "total") && line.currencies.length > 0)?.currencies;
  const byValue = groupBy(usable, ({ value }) => value);
  const inTables = usable.flatMap((line) => (line.isInTaxTable ? line.values.slice(0, -1) : []));
  const values = new Set([...byValue.keys(), ...(implied ? [implied.value] : [])]);
  return [...values].flatMap((value) => {
    const mentions = (byValue.get(value) ?? []).toSorted((a, b) => weightOf(b) - weightOf(a));
    const [best, ...others] = mentions;
    const line = best ?? implied?.from;
    if (!line) return [];
    const label = best && labelSign(best);
    const isPrintedOnce = best && byValue.size === 1;
    const holds = {
      onlyAPart: best && mentions.every((one) => one.label !== null && !labelSign(one) && one.label !== "rounding"),
      large: mentions.some(({ fragment }) => fragment.height > 1.2 * usualHeight),
      largest: value >= largest && prices.length > 1 && (!best || prices.some((one) => one.value === value)),
      // A ticket or a stamp shows a single price and no other amount.
      onlyPrice: isPrintedOnce && mentions.some(({ currencies }) => currencies.length > 0),
      typeset: Boolean(label) && line.fragment.confidence === 1,
      // A second total in another currency is a conversion for tourists.
      converted:
        line.currencies.length === 1 && firstSign !== undefined && !firstSign.includes(line.currencies[0] ?? ""),
      aboveTotal:
        label === "subtotal" &&
        (implied?.from === line || usable.slice(usable.indexOf(line)).some((one) => isOneOf(one, "total", "due"))),
      totalAndPaid: isOneOf(line, "total", "due") && others.some((one) => isOneOf(one, "card", "cash")),
      cashLessChange: paid.some((one) => one.paid === value),
      handedOver: paid.some((one) => one.handed === value && one.paid !== value),
      adjusted: steps.some(({ to }) => to === value),
      rounded: steps.some(({ from, to }) => to === value && Math.abs(from - to) <= MAX_ROUNDING),
      superseded: steps.some(({ from }) => from === value) || (implied?.hasTip && implied.from.value === value),
      remainder: remainders.has(value),
      sumOfItems: sumsOfItems.has(value) && (Boolean(label) || others.length > 0),
      sumOfLinesAbove: sumsOfLines.has(value) && !(sumsOfItems.has(value) && label),
      netPlusTax: isNetPlusTax(lines, value),
      implied: implied?.value === value,
      withTip: implied?.value === value && implied.hasTip && !label,
      misreadElsewhere: usable.some((other) => weightOf(other) >= SIGNS.card && isMisreading(other.value, value)),
      belowItsParts:
        !isLowered &&
        usable.some((other) => (isSum(other) || other.label === "tax") && other.value > value + MAX_ROUNDING),
    };
    const signs: Signs = {
      ...Object.fromEntries(Object.entries(holds).flatMap(([sign, isSo]) => (isSo ? [[sign, 1]] : []))),
      ...(label && { [label]: strengthOf(line) }),
      ...(label === "due" && { total: strengthOf(line) }),
      labelledAgain: Math.min(3, others.reduce((all, other) => all + weightOf(other), 0) / 4),
      repeated: Math.min(3, others.length + Number(inTables.includes(value))),
      doubtfulDigits: Math.min(1, 5 * (1 - Math.max(...[line, ...others].map(({ fragment }) => fragment.confidence)))),
    };
    return { value, line, signs };
  });
}
