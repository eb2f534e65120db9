import { negated } from "../money/arithmetic";
import { currenciesOfSign, isCurrency } from "../money/currencies";
import { badTable, tableRefusal, type CellError, type Sheet } from "../tables/table";
import { counted } from "../text/text";
import { decimalMarkIn, minorOf, writtenAmount, type WrittenAmount } from "./amounts";
import * as columns from "./columns";
import type { Column, Money, OtherColumns } from "./columns";
import { isHalfConverted, orderOf, readDay } from "./days";
import { markerOf, signOfPurchases } from "./direction";
import { entriesOf, isEmpty, type Entry } from "./entries";
import { findStatementTable, type StatementTable } from "./find-table";
import { descriptionOf, lastDigits, withoutCardNumbers } from "./statement";
import type { Answers, Context, OpenQuestions, Question, ReadStatement, StatementLine } from "./statement";
import { TITLES, wordsOf } from "./words";

const PREVIEW_ROWS = 8;

type Priced = Entry & { amount: WrittenAmount; column: Column };

const cellIn = ({ cells }: Entry, column?: Column) => (column && cells[column.at]) ?? "";

const isQuestion = (value: unknown): value is Question =>
  typeof value === "object" && value !== null && "option" in value;

const withPreview = ({ header, rows }: StatementTable, questions: Question[]): OpenQuestions => ({
  questions,
  rows: [...(header.length > 0 ? [header] : []), ...rows.slice(0, PREVIEW_ROWS).map(({ cells }) => cells)].map(
    (cells) => cells.map((cell) => withoutCardNumbers(cell).slice(0, 60)),
  ),
});

/** Pairs each entry with its amount as written, and the column that it came from. */
function withAmounts(entries: Entry[], money: Money, errors: CellError[]): Priced[] {
  const sides = money.debit ? [money.debit, ...(money.credit ? [money.credit] : [])] : [money.amount];
  return entries.flatMap((entry) => {
    const used = sides.filter((column) => !isEmpty(cellIn(entry, column)));
    const [column = used[0] ?? money.amount, second] = used.filter((one) =>
      /[^\s0.,\p{Sc}-]/u.test(cellIn(entry, one)),
    );
    const amount = writtenAmount(cellIn(entry, money.amount ?? column));
    if (column && amount && !second) return { ...entry, amount, column };
    const why = second ? "This row has both a debit and a credit." : `“${cellIn(entry, column)}” is not an amount.`;
    errors.push({ row: entry.number, column: column?.name ?? "amount", why });
    return [];
  });
}

/** Returns a predicate for debit rows, or a question if the sign of purchases is unknown. */
function debitPredicate(rows: Priced[], money: Money, other: OtherColumns, given: Answers, earlier: Answers) {
  if (money.debit) {
    // Some banks make a whole column negative. An amount without its column's usual sign is a reversal.
    const isUsuallyNegative = (column?: Column) => {
      const own = rows.filter((row) => row.column === column);
      return own.filter(({ amount }) => amount.isNegative).length * 2 > own.length;
    };
    const ofDebits = isUsuallyNegative(money.debit);
    const ofCredits = isUsuallyNegative(money.credit);
    return ({ column, amount }: Priced) =>
      column === money.debit ? amount.isNegative === ofDebits : amount.isNegative !== ofCredits;
  }
  const marker = markerOf(rows, other.texts);
  if (marker) return marker;
  const sign = given.purchases ?? signOfPurchases(rows, other.texts, Boolean(other.balance), earlier.purchases);
  return isQuestion(sign) ? sign : ({ amount }: Priced) => amount.isNegative === (sign === "negative");
}

/**
 * Returns a function from a row to its currency.
 * A bare "$" means the default currency if that is a dollar, and otherwise a question is returned.
 */
function currencyResolver(rows: Priced[], { preamble }: StatementTable, other: OtherColumns, context: Context) {
  const stated = preamble.find(([title = ""]) => TITLES.currency.test(wordsOf(title)));
  const fallback = stated?.join(" ").split(/\W/).find(isCurrency) ?? context.currency ?? context.homeCurrency;
  const meant = (symbol: string) => {
    const codes = currenciesOfSign(symbol);
    return !symbol || codes.includes(fallback) ? fallback : codes.length === 1 || symbol === "£" ? codes[0] : undefined;
  };
  const named = (row: Priced) => {
    const code = cellIn(row, other.currency).toUpperCase();
    return isCurrency(code) ? code : columns.currencyInTitle(row.column);
  };
  const symbol = rows.find((row) => !named(row) && !meant(row.amount.symbol))?.amount.symbol;
  if (symbol === undefined) return (row: Priced) => named(row) ?? meant(row.amount.symbol) ?? fallback;
  const choices = currenciesOfSign(symbol).map((code) => ({ value: code, label: code }));
  return { option: "currency", why: `Which currency is ${symbol}?`, choices } satisfies Question;
}

/** A spreadsheet drops a number's leading zeros, and turns a long one into 4.1E+15. */
const cardIn = (cell: string) => (!/\d/.test(cell) || /\dE\+/i.test(cell) ? "" : lastDigits(cell).padStart(4, "0"));

function originalOf(row: Priced, other: OtherColumns, line: Pick<StatementLine, "amount" | "currency">) {
  const written = writtenAmount(cellIn(row, other.original));
  const currency = (cellIn(row, other.originalCurrency) || (written?.symbol ?? "")).toUpperCase();
  const size = written && isCurrency(currency) && currency !== line.currency && minorOf(written, currency);
  return size && size.ok && size.value !== 0
    ? { originalAmount: Math.abs(size.value) * Math.sign(line.amount), originalCurrency: currency }
    : { originalAmount: null, originalCurrency: null };
}

/** Fees may be included in the amounts or charged on top. Only the running balance shows which. */
function feesOnTop({ amount }: Money, { fee, balance }: OtherColumns): Column | undefined {
  if (!amount || !fee || !balance) return undefined;
  const explained = (times: number) =>
    columns.stepsExplained(
      balance,
      (row) => columns.valueAt(amount, row) - times * Math.abs(columns.valueAt(fee, row)),
    );
  return explained(1) > explained(0) ? fee : undefined;
}

/** Parses a CSV file or a workbook by inferring what its columns mean. Returns questions for anything ambiguous. */
export function statementInSheets(sheets: Sheet[], context: Context): ReadStatement | OpenQuestions {
  const table = findStatementTable(sheets);
  const all = columns.columnsOf(table);
  const shape = all.map(({ title, kind }) => (table.header.length > 0 ? title : kind === "date" ? kind : "?"));
  const layout = withoutCardNumbers(shape.join("|").replace(/\|+$/, ""));
  const { given } = context;
  const earlier = context.remembered[layout] ?? {};
  const dates = columns.dateColumns(all, given.date_column ?? earlier.date_column);
  const money = columns.moneyColumns(all, given.amount_column ?? earlier.amount_column);
  if (isQuestion(money)) return withPreview(table, [money]);
  const other = columns.otherColumns(all, money);
  const { entries, errors, pending, balances } = entriesOf(table, dates, money, other);
  const rows = withAmounts(entries, money, errors);
  const refusal = () => tableRefusal(errors.map((error) => ({ ...error, why: withoutCardNumbers(error.why) })));
  if (errors.length > 0) throw refusal();

  const dateCells = dates.map((column) => rows.map((row) => cellIn(row, column)));
  if (dateCells.some(isHalfConverted))
    throw badTable(
      "A spreadsheet has converted only some of the dates, and may have swapped them. Import the bank's own file.",
    );
  const order = given.date_order ?? orderOf(dateCells.flat(), context.today, earlier.date_order);
  const isSpent = debitPredicate(rows, money, other, given, earlier);
  const currencyOf = currencyResolver(rows, table, other, context);
  if (isQuestion(order) || isQuestion(isSpent) || isQuestion(currencyOf))
    return withPreview(table, [order, isSpent, currencyOf].filter(isQuestion));

  const running = rows.slice(0, 200).map((row) => writtenAmount(cellIn(row, other.balance)));
  const shown = decimalMarkIn([...rows.map(({ amount }) => amount), ...running]);
  const mark = shown ?? (table.isText ? undefined : ".");
  const fees = feesOnTop(money, other);
  const isUntitled =
    dates.every(({ title }) => !TITLES.date.test(title)) && !(given.date_column ?? earlier.date_column);
  const lines = rows.flatMap((row): StatementLine[] => {
    const dated = dates.filter((column) => !isEmpty(cellIn(row, column)));
    const day = readDay(cellIn(row, dated[0]), order);
    const currency = currencyOf({ ...row, column: money.amount ?? row.column });
    const size = minorOf({ ...row.amount, isNegative: false }, currency, mark);
    if (!day.ok) errors.push({ row: row.number, column: (dated[0] ?? dates[0])?.name ?? "date", why: day.why });
    if (!size.ok) errors.push({ row: row.number, column: row.column.name, why: size.why });
    if (!day.ok || !size.ok) return [];

    const second = dated[1] && !TITLES.valued.test(dated[1].title) ? readDay(cellIn(row, dated[1]), order) : undefined;
    const days = [day.value, ...(second?.ok ? [second.value] : [])];
    // Of two dates without titles, the purchase is the earlier.
    const [date = day.value, postedOn = ""] = isUntitled ? days.sort() : days;
    const amount = isSpent(row) ? size.value : negated(size.value);
    const reference = cellIn(row, other.reference).replace(/^0+|^.*\dE\+\d+$/i, "");
    const line = {
      ...{ date, postedOn, amount, currency, reference, description: descriptionOf(row.texts) },
      ...{ card: cardIn(cellIn(row, other.card)), holder: descriptionOf([cellIn(row, other.holder)]) },
      ...originalOf(row, other, { amount, currency }),
    };
    const written = writtenAmount(cellIn(row, fees));
    const fee = written && minorOf({ ...written, isNegative: false }, currency, mark);
    if (!fee?.ok || fee.value === 0) return [line];
    const description = descriptionOf([`Fee: ${line.description}`]);
    return [line, { ...line, amount: fee.value, description, originalAmount: null, originalCurrency: null }];
  });
  if (errors.length > 0) throw refusal();

  const reused = Object.entries(earlier).filter(([option]) => !(option in given));
  const notes = [
    ...(balances.length > 0 ? [`Left out, as balances: ${descriptionOf(balances.slice(0, 20))}.`] : []),
    ...(pending > 0 ? [`Left out, as pending or declined: ${counted(pending, "row")}.`] : []),
    ...(reused.length > 0
      ? [`Earlier answers for this layout: ${reused.map((one) => one.join("=")).join(", ")}.`]
      : []),
  ];
  return { layout, lines, notes };
}
