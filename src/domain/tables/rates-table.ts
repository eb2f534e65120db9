import { currency } from "../text/fields";
import type { DecimalMark } from "../money/money";
import type { Parsed } from "../errors/parsed";
import { markShownBy, parseRate, type OneRate } from "../rates/typed-rate";
import { isCurrency } from "../money/currencies";
import { datesOfColumn } from "./column-dates";
import {
  badTable,
  findTable,
  MAX_ROWS_ABOVE_HEADER,
  noHeader,
  plainCell,
  tableRefusal,
  type CellError,
  type Sheet,
  type Table,
} from "./table";

const MAX_RATES = 500_000;

const HEADERS = { date: "day datum", base: "from basecurrency", quote: "to quotecurrency", rate: "exchangerate" };
const REQUIRED = Object.keys(HEADERS) as (keyof typeof HEADERS)[];
const NO_RATE = /^(#?n\/?a|-|)$/i;

/** Some central banks quote for 100 or 1,000 units, and say so in a column or a header. */
const SCALED = /^(units?|amount|quantity|multiplier|nominal)\b|\b1[,.]?00+\b/i;
/** Rates in both directions differ by rounding and a bank's spread, and no more. */
const MAX_SPREAD = 0.2;

/** An unparsed rate, with its position in the file. */
export interface WrittenRate extends OneRate {
  row: number;
  column: string;
}

/** Infers the decimal mark from the file's unambiguous numbers or, failing that, from its field separator. */
function markOf(rates: WrittenRate[], separator: string | undefined): DecimalMark | undefined {
  const shown = new Set(rates.map(({ rate }) => markShownBy(rate)).filter(Boolean));
  if (shown.size > 0) return shown.size === 1 ? [...shown][0] : undefined;
  return separator === ";" && !rates.some(({ rate }) => rate.includes(".")) ? "," : undefined;
}

/** Parses all the rates, or throws a 422 that lists the errors. */
export function checkRates(
  written: WrittenRate[],
  today: string,
  from?: Pick<Table<string>, "errors" | "separator">,
): OneRate[] {
  if (written.length > MAX_RATES) throw badTable(`Import at most ${MAX_RATES} rates at once.`);
  const errors = new Map<string, CellError>(from?.errors.map((error) => [`${error.row}`, error]));
  const days = [...new Set(written.map(({ date }) => date))];
  const readDate = datesOfColumn(days, today);
  const dates = new Map(days.map((cell) => [cell, readDate(cell)]));
  const mark = markOf(written, from?.separator);
  const rates = new Map<string, OneRate & { row: number }>();

  for (const { row, column, ...cells } of written) {
    const fail = (name: string, why: string) => void errors.set(`${row} ${name}`, { row, column: name, why });
    const take = (name: string, parsed?: Parsed<string>) => (parsed?.ok ? parsed.value : fail(name, parsed?.why ?? ""));
    const code = (name: "base" | "quote") => {
      const { data, error } = currency.safeParse(cells[name]);
      return data ?? fail(name, error?.issues[0]?.message ?? "");
    };
    const date = take("date", dates.get(cells.date));
    const base = code("base");
    const quote = code("quote");
    const rate = take(column, parseRate(cells.rate, mark));
    if (!date || !base || !quote || !rate || (base === quote && rate === "1")) continue;
    const earlier = rates.get(`${date} ${base} ${quote}`);
    const inverse = rates.get(`${date} ${quote} ${base}`);
    if (base === quote) fail("quote", "The base and the quote are the same currency.");
    else if (earlier && earlier.rate !== rate) fail(column, `Row ${earlier.row} has another rate for the same day.`);
    else if (inverse && Math.abs(Number(inverse.rate) * Number(rate) - 1) > MAX_SPREAD)
      fail(column, `Row ${inverse.row} has the opposite rate for the same day, and the two do not agree.`);
    else rates.set(`${date} ${base} ${quote}`, { row, date, base, quote, rate });
  }
  if (errors.size > 0) throw tableRefusal([...errors.values()]);
  if (rates.size === 0) throw badTable("The file has no rates.");
  return [...rates.values()].map(({ date, base, quote, rate }) => ({ date, base, quote, rate }));
}

/**
 * Parses the ECB's layout: a date, then a column for each currency, in units per 1 EUR.
 * Currencies that the euro replaced are skipped.
 */
function readEcbTable(sheets: Sheet[], today: string): OneRate[] | null {
  const tops = sheets
    .flatMap(({ rows }) => rows.slice(0, MAX_ROWS_ABOVE_HEADER).flat())
    .map((cell) => plainCell(cell).toUpperCase());
  const codes = [...new Set(tops)].filter((code) => isCurrency(code) && code !== "EUR");
  const table = findTable<string>(sheets, { date: "", ...Object.fromEntries(codes.map((code) => [code, ""])) }, [
    "date",
    "USD",
  ]);
  if (!table) return null;
  requireUnscaled(table);
  const foreign = table.unused.find((title) => /\b(eur|base|currency)\b/i.test(title));
  if (foreign)
    throw badTable(
      `The ECB's files have no column ${foreign}, so these may not be rates per 1 EUR. Use the columns ${REQUIRED.join(", ")}.`,
    );
  const written = table.rows.flatMap(({ row, cells }) =>
    codes.map((quote) => ({
      row,
      column: quote,
      date: cells.date ?? "",
      base: "EUR",
      quote,
      rate: cells[quote] ?? "",
    })),
  );
  return checkRates(
    written.filter(({ rate }) => !NO_RATE.test(rate)),
    today,
    table,
  );
}

function requireUnscaled({ titles }: Table<string>): void {
  const scaled = titles.find((title) => SCALED.test(title));
  if (scaled)
    throw badTable(
      `The column "${scaled}" suggests rates for more than one unit. Give each rate for 1 unit, without it.`,
    );
}

export function readRates(sheets: Sheet[], today: string): OneRate[] {
  const table = findTable(sheets, HEADERS, REQUIRED);
  if (table) {
    requireUnscaled(table);
    const written = table.rows.map(({ row, cells }) => ({ row, column: "rate", ...cells }));
    return checkRates(written, today, table);
  }
  const rates = readEcbTable(sheets, today);
  if (!rates) throw noHeader(sheets, HEADERS, REQUIRED);
  return rates;
}
