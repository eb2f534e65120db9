// Infers each column's meaning from its title if that is recognised, and otherwise from its contents.
import { invalid } from "../errors/errors";
import { isCurrency } from "../money/currencies";
import { badTable } from "../tables/table";
import { writtenAmount } from "./amounts";
import { looksLikeDate, readDay } from "./days";
import { isRecord, type StatementTable } from "./find-table";
import { withoutCardNumbers, type Answers, type Question } from "./statement";
import { TITLES, wordsOf } from "./words";

export interface Column {
  at: number;
  /** The name shown to the user. */
  name: string;
  /** The title, normalised by `wordsOf`. */
  title: string;
  /** The column's cells in the first rows, including empty ones. */
  sample: string[];
  kind: "empty" | "date" | "money" | "currency" | "text";
}

/** One column with both signs, or one for each direction. */
export type Money = { amount: Column; debit?: undefined } | { amount?: Column; debit: Column; credit?: Column };

const SAMPLE_ROWS = 500;
const MASKED_CARD = /^[\d ]*[*xX•#.…_][*xX•#.…_ -]+\d{4,5}$|^\d{4}( ?\d{4}){2} ?\d{3,4}$/;

const share = (cells: string[], holds: (cell: string) => unknown) => {
  const some = cells.filter(Boolean);
  return some.length === 0 ? 0 : some.filter(holds).length / some.length;
};

const titled = (words: RegExp) => (column: Column) => words.test(column.title);

export function columnsOf({ header, rows }: StatementTable): Column[] {
  const top = rows.slice(0, SAMPLE_ROWS).map(({ cells }) => cells);
  const records = top.some(isRecord) ? top.filter(isRecord) : top;
  const width = Math.max(header.length, ...records.map(({ length }) => length));
  return Array.from({ length: width }, (_, at) => {
    const title = wordsOf(header[at] ?? "");
    const sample = records.map((cells) => cells[at] ?? "");
    const isMostly = (holds: (cell: string) => unknown) => share(sample, holds) > 0.5;
    const isDate = TITLES.date.test(title)
      ? isMostly((cell) => looksLikeDate(cell) || readDay(cell).ok)
      : isMostly(looksLikeDate) && !TITLES.notMoney.test(title) && !TITLES.amount.test(title);
    const kind = !sample.some(Boolean)
      ? "empty"
      : isDate
        ? "date"
        : isMostly(writtenAmount)
          ? "money"
          : share(sample, (cell) => isCurrency(cell.toUpperCase())) === 1
            ? "currency"
            : "text";
    return { at, name: withoutCardNumbers(header[at] || `column ${at + 1}`), title, sample, kind };
  });
}

function chosen(columns: Column[], option: keyof Answers, answer: string): Column {
  const column = columns.find(({ title }) => title && title === wordsOf(answer)) ?? columns[Number(answer) - 1];
  if (!column) throw invalid({ [option]: `The file has no column ${answer}.` });
  return column;
}

const columnQuestion = (option: keyof Answers, why: string, columns: Column[]): Question => ({
  option,
  why,
  choices: columns.map(({ at, name, sample }) => ({
    value: String(at + 1),
    label: `${name}${columns.some((other) => other.at !== at && other.name === name) ? `, column ${at + 1}` : ""}: ${withoutCardNumbers(sample.find(Boolean) ?? "")}`,
  })),
});

/** Returns the date columns, with the most likely purchase date first. */
export function dateColumns(columns: Column[], answer?: string): Column[] {
  const rankOf = ({ title }: Column) =>
    TITLES.valued.test(title) ? 3 : TITLES.posted.test(title) ? 2 : TITLES.purchased.test(title) ? 0 : 1;
  const first = answer === undefined ? [] : [chosen(columns, "date_column", answer)];
  const dates = columns.filter((one) => one.kind === "date" && !first.includes(one));
  const ofLines = dates.filter(({ title }) => !TITLES.otherDate.test(title));
  const all = [...first, ...(ofLines.length > 0 ? ofLines : dates).sort((a, b) => rankOf(a) - rankOf(b))];
  if (all.length === 0)
    throw invalid({ date_column: "No column holds dates. Name it, or write them like 2026-02-27." });
  return all;
}

const numberIn = (cell = "") => {
  const amount = writtenAmount(cell);
  const digits = amount?.digits.replace(/[.,](?=\d\d?$)/, "_").replace(/[^\d_]/g, "");
  return Number(digits?.replace("_", ".") ?? 0) * (amount?.isNegative ? -1 : 1);
};

/** Counts the changes in a running balance that equal these amounts. The rows may be in either order. */
export function stepsExplained(balance: Column, amountAt: (row: number) => number): number {
  const steps = balance.sample.slice(1).map((cell, row) => Math.abs(numberIn(cell) - numberIn(balance.sample[row])));
  const count = (offset: number) =>
    steps.filter((step, row) => step > 0 && Math.abs(step - Math.abs(amountAt(row + offset))) < 0.004).length;
  return Math.max(count(0), count(1));
}

export const valueAt = (column: Column, row: number) => numberIn(column.sample[row]);

const countOf = ({ sample }: Column) => sample.filter(numberIn).length;

const areMutuallyExclusive = (a: Column, b: Column) => a.sample.every((_, row) => !valueAt(a, row) || !valueAt(b, row));

/**
 * Finds the amount columns without titles.
 * Integer columns next to decimal ones are ids, and a running sum of the others is the balance.
 */
function moneyByContent(columns: Column[], answer?: Column): Money | Question {
  const numbers = columns.filter(
    (one) =>
      one.kind === "money" &&
      countOf(one) > 0 &&
      ![TITLES.balance, TITLES.notMoney, TITLES.card].some((words) => words.test(one.title)) &&
      !one.sample.every((cell) => /^\d{9,}$|^0\d/.test(cell)),
  );
  const decimals = numbers.filter(({ sample }) => sample.some((cell) => /[.,]\d\d?\D*$|^-/.test(cell)));
  const likely = decimals.length > 0 ? decimals : numbers;
  const isBalance = (column: Column) => {
    const others = numbers.filter((one) => one !== column);
    const explained = others.map((other) => stepsExplained(column, (row) => valueAt(other, row)));
    return explained.reduce((all, count) => all + count, 0) * 2 >= Math.max(1, column.sample.length - 1);
  };
  const left = likely.filter((column) => !isBalance(column));
  const [first, ...rest] = answer ? [answer] : left.toSorted((a, b) => countOf(b) - countOf(a));
  if (!first) throw badTable("No column holds amounts.");
  const credit = numbers.find((one) => one !== first && areMutuallyExclusive(first, one));
  const isSettled =
    rest.every((one) => one === credit) && (answer ?? countOf(first) >= 3 * (credit ? countOf(credit) : 0));
  if (isSettled) return credit ? { debit: first, credit } : { amount: first };
  return columnQuestion("amount_column", "Which column holds the purchases' amounts?", credit ? [first, credit] : left);
}

/** The currency that a title such as "Amount (EUR)" names. */
export function currencyInTitle({ name }: Column): string | undefined {
  const code = name.match(/\b[A-Z]{3}\b/g)?.find((word) => isCurrency(word) && !["ALL", "TOP"].includes(word));
  return code ?? (/€|\beuros?\b/i.test(name) ? "EUR" : name.includes("£") ? "GBP" : undefined);
}

export function moneyColumns(columns: Column[], answer?: string): Money | Question {
  const plain = columns.filter(
    ({ kind, title, sample }) =>
      (kind === "money" || kind === "empty" || (TITLES.amount.test(title) && sample.some((cell) => /\d/.test(cell)))) &&
      ![TITLES.balance, TITLES.original, TITLES.fee, TITLES.notMoney, TITLES.date].some((words) => words.test(title)),
  );
  const isOnly = (one: RegExp, other: RegExp) => (column: Column) =>
    one.test(column.title) && !other.test(column.title);
  const debit = plain.find(isOnly(TITLES.debit, TITLES.credit));
  const credit = plain.find(isOnly(TITLES.credit, TITLES.debit));
  const amounts = plain.filter(
    (one) =>
      one.kind !== "empty" &&
      ![debit, credit].includes(one) &&
      (TITLES.amount.test(one.title) || (TITLES.debit.test(one.title) && TITLES.credit.test(one.title))),
  );
  if (answer !== undefined) {
    const column = chosen(columns, "amount_column", answer);
    return column === debit
      ? { debit, credit }
      : amounts.length > 0
        ? { amount: column }
        : moneyByContent(columns, column);
  }
  // If there is both an original and a billed amount, the billed one's title says so or names its currency.
  const billed = amounts.filter((one) => TITLES.billed.test(one.title) || currencyInTitle(one));
  if (debit && (credit ?? amounts.length === 0))
    return { debit, credit, amount: billed.length === 1 && amounts.length > 1 ? billed[0] : undefined };
  const [amount, ...others] = billed.length > 0 ? billed : amounts;
  if (!amount) return moneyByContent(columns);
  return others.every(({ sample }) => sample.join() === amount.sample.join())
    ? { amount }
    : columnQuestion("amount_column", "Which column holds what the card was charged?", [amount, ...others]);
}

function currencyColumns(columns: Column[], money: Column) {
  const codes = columns.filter(({ kind, title }) => kind === "currency" && !TITLES.description.test(title));
  const balance = columns.find(titled(TITLES.balance));
  const beside = (column?: Column) => column && codes.find(({ at }) => at === column.at + 1);
  // A currency that also appears beside the balance is the account's currency, whatever its column's title.
  const isOwn = (column: Column) =>
    !TITLES.original.test(column.title) || beside(balance)?.sample.join() === column.sample.join();
  const own = codes.filter((column) => isOwn(column) && column.sample.every(Boolean));
  const billed = own.find(titled(TITLES.billed)) ?? own.toSorted((a, b) => distance(a, money) - distance(b, money))[0];
  const currency = currencyInTitle(money) ? undefined : billed;
  return { currency, originalCurrency: codes.find((column) => column !== currency && column !== beside(balance)) };
}

const distance = (a: Column, b: Column) => Math.abs(a.at - b.at - 0.25);

const variety = ({ sample }: Column) => [...new Set(sample)].join("").replace(/\P{L}/gu, "").length;

/** Identifies the columns other than dates and amounts. */
export function otherColumns(columns: Column[], money: Money) {
  const main = money.amount ?? money.debit;
  const rest = columns.filter(
    (one) => one.kind !== "date" && one.kind !== "empty" && !Object.values(money).includes(one),
  );
  const texts = rest.filter(({ kind }) => kind === "text");
  const holder = texts.find((one) => TITLES.holder.test(one.title) && share(one.sample, (cell) => /\p{L}/u.test(cell)));
  const card =
    rest.find(
      (one) => one !== holder && TITLES.card.test(one.title) && share(one.sample, (cell) => /\d\d$/.test(cell)),
    ) ?? rest.find(({ title, sample }) => !title && share(sample, (cell) => MASKED_CARD.test(cell)) === 1);
  const free = texts.filter((one) => one !== holder && one !== card && !TITLES.notDescription.test(one.title));
  const named = [...new Set([...free.filter(titled(TITLES.party)), ...free.filter(titled(TITLES.description))])];
  const isOriginal = ({ kind, title }: Column) =>
    kind === "money" && TITLES.amount.test(title) && !TITLES.fee.test(title);
  const originals = rest.filter((one) => isOriginal(one) && !TITLES.balance.test(one.title));
  return {
    holder,
    card,
    texts,
    descriptions: named.length > 0 ? named : free.toSorted((a, b) => variety(b) - variety(a)).slice(0, 1),
    reference: rest.find(titled(TITLES.reference)),
    balance: rest.find((one) => one.kind === "money" && TITLES.balance.test(one.title)),
    fee: rest.find((one) => one.kind === "money" && TITLES.fee.test(one.title)),
    original: originals.find(titled(TITLES.original)) ?? originals[0],
    ...(main && currencyColumns(rest, main)),
  };
}
export type OtherColumns = ReturnType<typeof otherColumns>;
