import { fold } from "../text/text";
import { labelOf, startsTaxTable, type Label } from "./labels";
import { amountsIn, type PrintedAmount } from "./printed-amounts";
import type { Row } from "./rows";

/** A row's rightmost amount, with its label. */
export interface MoneyLine extends PrintedAmount {
  label: Label | null;
  /** Every amount of the row. */
  values: number[];
  isInTaxTable: boolean;
  row: Row;
  /** A tip row with no readable amount is just above this line. */
  isBelowOpenTip: boolean;
}

const TAX_TABLE_ROWS = 5;
const MAX_TAX_SHARE = 0.28;
const MAX_HEADINGS = 4;

const isBare = (row: Row) => !/\p{L}{4}/u.test(row.plain);

const isSentence = (text: string) => (text.match(/(?<= )\p{Ll}{2,}(?=[ .,])/gu)?.length ?? 0) >= 7;

/** Tills print a count or the savings to the left of the total, on the same row. */
function labelOfLast(plain: string): Label | null {
  const words = plain.replace(/^(?:items?(?: ?sold)?|qty)\W*\d+ (?=[a-z]{4})/, "");
  const afterFirstPrice = /[.,]\d\d ((?:\p{L}{4}|bal ).*\d[.,]\d\d.*)/u.exec(words)?.[1];
  return (afterFirstPrice ? labelOf(afterFirstPrice) : null) ?? labelOf(words);
}

/**
 * An invoice may have notes or an address to the left of its totals, so the label nearest the amount takes precedence.
 */
function labelOfRow({ fragments, plain }: Row, amount: PrintedAmount | undefined): Label | null {
  // Small print mentions totals too.
  if (amount && isSentence(amount.fragment.text)) return "aside";
  if (/[*•x]{1,} ?\d{4}(?![\d.,])/.test(plain) && !/\p{L}{4}/u.test(plain.replace(/x{2,}/g, ""))) return "card";
  const before = fragments.slice(0, fragments.findIndex((one) => one === amount?.fragment) + 1);
  const worded = before.filter(({ text }) => /\p{L}{4}/u.test(text));
  const [far, near] = worded.slice(-2);
  const isApart = far && near && near.confidence === 1 && near.left - far.right > 2 * near.height;
  return (isApart ? labelOf(fold(near.text)) : null) ?? labelOfLast(plain);
}

export const isOpenTip = ({ plain }: Row) => labelOf(plain) === "tip" && !/\d[.,]\d|%/.test(plain) && plain.length < 24;

/** Finds the amount below a heading such as "Amount due". */
function amountUnder(heading: Row, below: Row, amounts: PrintedAmount[], label: Label): PrintedAmount | undefined {
  if (below.middle - heading.middle > 3 * heading.height) return undefined;
  if (isBare(below) && amounts.length === 1) return amounts[0];
  // Above a table of items, the same words are a column header.
  if (heading.fragments.length > MAX_HEADINGS || /\d/.test(heading.text) || labelOf(below.plain)) return undefined;
  const words =
    (label === "due" || (label === "total" && heading.fragments.every(({ text }) => labelOf(fold(text))))) &&
    heading.fragments.findLast(({ text }) => labelOf(fold(text)) === label);
  return words ? amounts.find(({ fragment }) => fragment.left < words.right && fragment.right > words.left) : undefined;
}

export function moneyLines(rows: Row[], places: number): MoneyLine[] {
  const all = rows.map((row) => amountsIn(row, places));
  // Next to 52.15, 3.939 is a price per gallon, and its dot is not a thousands separator.
  const marks = new Set(all.flat().map(({ decimalMark }) => decimalMark));
  const isUnitPrice = ({ groupMark }: PrintedAmount) =>
    places === 2 && groupMark !== undefined && marks.has(groupMark) && !marks.has(groupMark === "." ? "," : ".");
  const numbers = all.map((amounts) => amounts.filter((one) => !isUnitPrice(one)));
  // Where prices have no decimals, as in yen or forints, any number may be one.
  const withDecimals = numbers.flat().filter(({ value, isPrice }) => isPrice && value % 1000 !== 0).length;
  const takesWhole = places === 0 || (withDecimals === 0 && !rows.some(({ text }) => /\d[.,]00(?![\d.,%])/.test(text)));
  const prices = numbers.map((amounts) => {
    const sure = amounts.filter(({ isPrice }) => isPrice);
    // Spreadsheets and faint print drop a trailing zero.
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
    const label = labelOfRow(row, own.at(-1));
    const below = rows[index + 1];
    const isHeading = own.length === 0 && label && label !== "aside" && below && !/\b[qo]ty\b/.test(row.plain);
    const amount = isHeading ? amountUnder(row, below, prices[index + 1] ?? [], label) : own.at(-1);
    if (!amount || amount === taken) continue;
    taken = amount;
    const values = (isHeading ? [amount] : own).map(({ value }) => value);
    // A totals row may end with the tax. If there is an earlier total, this row is the tax table's footer.
    const [whole] = own.length === 2 && label === "total" && amount.value > 0 ? own : [];
    const endsInTax = whole && amount.value <= MAX_TAX_SHARE * whole.value;
    const common = { values, row, isInTaxTable: false, isBelowOpenTip: false };
    if (endsInTax && !lines.some((line) => line.label === "total" || line.label === "due"))
      lines.push({ ...whole, ...common, label });
    lines.push({
      ...amount,
      label: endsInTax ? "tax" : label,
      values,
      row,
      isInTaxTable: index - taxTableAt <= TAX_TABLE_ROWS,
      isBelowOpenTip: rows.slice(Math.max(0, index - 2), index).some(isOpenTip),
    });
  }
  return lines;
}
