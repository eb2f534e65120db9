import { sum } from "../money/arithmetic";
import type { MoneyLine } from "./money-lines";

export interface Tax {
  value: number;
  line: MoneyLine;
}

/** The highest VAT rate, Hungary's 27%, is 21% of a total. The limit leaves room for hotel and airline levies. */
const MAX_SHARE = 0.3;
const USUAL_RATES = [5, 5.5, 6, 7, 8, 9, 10, 12, 13, 14, 15, 16, 18, 19, 20, 21, 22, 23, 24, 25];

const ratesIn = ({ row }: MoneyLine) =>
  [...row.plain.matchAll(/(?<![\d.,])(\d\d?(?:[.,]\d{1,3})?)(?![\d.,])/g)].map(([, rate = ""]) =>
    Number(rate.replace(",", ".")),
  );

/** Finds the amount in a row that is the tax on another one, judging by their sum or by a rate in the row. */
function taxWithin(line: MoneyLine, unit: number): number | undefined {
  const { values } = line;
  const rates = [...ratesIn(line), ...(line.isInTaxTable ? USUAL_RATES : [])].filter((rate) => rate > 0 && rate <= 28);
  const isTaxOn = (tax: number, base: number) =>
    (tax <= base * MAX_SHARE && values.includes(base + tax)) ||
    rates.some((rate) => [100, 100 + rate].some((whole) => Math.abs((base * rate) / whole - tax) <= unit));
  return values.findLast((tax) => tax > 0 && values.some((base) => base > tax && isTaxOn(tax, base)));
}

/** Adds up the tax lines, unless one of them is already the sum of the others. */
function combineTaxes(parts: Tax[]): Tax | undefined {
  // India's CGST and SGST are equal, as are a hotel's nightly taxes.
  // Any other repeated amount is the same tax printed twice.
  const keyOf = ({ value, line }: Tax) =>
    `${value} ${/^\d\d?[./-]\w+[./-]\d+|\b(?:[cs]|ut)\W?gst|central|state/.exec(line.row.plain)?.[0]}`;
  const distinct = [...new Map(parts.toReversed().map((part) => [keyOf(part), part])).values()].reverse();
  const all = sum(distinct.map(({ value }) => value));
  const whole = distinct.filter(({ value }) => value > 0).length > 2 && distinct.find(({ value }) => 2 * value === all);
  const first = distinct.find(({ value }) => value > 0) ?? distinct[0];
  return whole || (first && { value: all, line: first.line });
}

/** Finds the VAT or sales tax included in a total. `unit` is the currency's minor unit, in thousandths. */
export function findTax(lines: MoneyLine[], total: number, unit: number): Tax | null {
  const isPossible = ({ value }: Tax) => value <= total * MAX_SHARE;
  const totalAt = lines.findIndex(({ value }) => value === total);
  const named = lines
    .filter((line) => line.label === "tax" && (line.isPrice || unit === 1000))
    .map((line) => ({
      line,
      value: taxWithin(line, unit) ?? (isPossible({ line, value: line.value }) ? line.value : Math.min(...line.values)),
    }))
    .filter(isPossible);
  const tabled = lines
    .filter((line, index) => line.values.length > 1 && (index >= totalAt || line.isInTaxTable))
    .flatMap((line) => {
      const value = taxWithin(line, unit);
      return value ? [{ line, value }] : [];
    });
  const printed = new Set(lines.flatMap(({ values }) => values));
  const subtotals = lines.filter(({ label }) => label === "subtotal").map(({ value }) => value);
  // Without a readable label, the tax is the gap between a subtotal and the total, or a common rate of the net amount.
  const unnamed = lines
    .filter((line, index) => line.label === null && line.value > 0 && Math.abs(index - totalAt) <= 3)
    .filter(
      ({ value, row }) =>
        subtotals.includes(total - value) ||
        (!/[a-z]{5}/.test(row.plain) &&
          printed.has(total - value) &&
          USUAL_RATES.some((rate) => Math.abs(((total - value) * rate) / 100 - value) <= unit)),
    )
    .map((line) => ({ line, value: line.value }));

  const besideNet = lines
    .filter(({ values: [net = 0, ...more] }) => more.length === 1 && net + (more[0] ?? 0) === total)
    .map((line) => ({ line, value: line.value }));

  const options = [
    combineTaxes(named),
    combineTaxes(tabled),
    ...named,
    ...unnamed,
    ...besideNet.filter(({ line }) => line.label !== null),
  ].filter((tax): tax is Tax => tax !== undefined && isPossible(tax));
  const closesTheSum = ({ value }: Tax) =>
    value > 0 && (subtotals.includes(total - value) || printed.has(total - value));
  const lastNamed = named.findLast(
    ({ line }) => lines.indexOf(line) < lines.findLastIndex(({ value }) => value === total),
  );
  if (lastNamed?.value === 0 && subtotals.includes(total) && !tabled.some(({ line }) => line.isInTaxTable))
    return lastNamed;
  return options.find(closesTheSum) ?? options.find(({ value }) => value > 0) ?? options[0] ?? null;
}
