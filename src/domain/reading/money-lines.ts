import { labelOf, startsTaxTable, type Label } from "./labels";
import { amountsIn, type PrintedAmount } from "./printed-amounts";
import type { Row } from "./rows";

/** A row's rightmost amount, with what its words say that it is. */
export interface MoneyLine extends PrintedAmount {
  label: Label | null;
  /** Every amount of the row. */
  values: number[];
  isInTaxTable: boolean;
}

const TAX_TABLE_ROWS = 5;

const isBare = (row: Row) => !/\p{L}{4}/u.test(row.plain);

/** Tills print a count or the savings to the left of the total, on the same row. */
function labelOfLast(plain: string): Label | null {
  const words = plain.replace(/^(?:items?|qty)\W*\d+ (?=[a-z]{4})/, "");
  const afterFirstPrice = /\d[.,]\d\d (\p{L}{4}.*\d[.,]\d\d.*)/u.exec(words)?.[1];
  return (afterFirstPrice ? labelOf(afterFirstPrice) : null) ?? labelOf(words);
}

/** The amount that a heading such as "Amount due" stands over. */
function amountUnder(heading: Row, below: Row, amounts: PrintedAmount[], label: Label): PrintedAmount | undefined {
  if (below.middle - heading.middle > 3 * heading.height) return undefined;
  if (isBare(below) && amounts.length === 1) return amounts[0];
  const words = label === "due" && heading.fragments.findLast(({ text }) => labelOf(text.toLowerCase()) === label);
  return words ? amounts.find(({ fragment }) => fragment.left < words.right && fragment.right > words.left) : undefined;
}

export function moneyLines(rows: Row[], places: number): MoneyLine[] {
  const numbers = rows.map((row) => amountsIn(row, places));
  // Where prices have no decimals, as in yen or forints, any number may be one.
  const withDecimals = numbers.flat().filter(({ value, isPrice }) => isPrice && value % 1000 !== 0).length;
  const takesWhole = places === 0 || (withDecimals === 0 && !rows.some(({ text }) => /\d[.,]00(?![\d.,%])/.test(text)));
  const prices = numbers.map((amounts) => {
    const sure = amounts.filter(({ isPrice }) => isPrice);
    // Spreadsheets and faint print drop a last zero.
    return sure.length > 0
      ? sure
      : amounts.slice(-1).filter(({ value }) => takesWhole || (value % 1000 !== 0 && value % 100 === 0));
  });

  const lines: MoneyLine[] = [];
  let taxTableAt = -Infinity;
  let taken: PrintedAmount | undefined;
  for (const [index, row] of rows.entries()) {
    const own = prices[index] ?? [];
    if (own.length === 0 && startsTaxTable(row.plain)) taxTableAt = index;
    const label = labelOfLast(row.plain);
    const below = rows[index + 1];
    const isHeading = own.length === 0 && label && label !== "aside" && below && !/\b[qo]ty\b/.test(row.plain);
    const amount = isHeading ? amountUnder(row, below, prices[index + 1] ?? [], label) : own.at(-1);
    if (!amount || amount === taken) continue;
    taken = amount;
    const values = (isHeading ? [amount] : own).map(({ value }) => value);
    lines.push({ ...amount, label, values, isInTaxTable: index - taxTableAt <= TAX_TABLE_ROWS });
  }
  return lines;
}
