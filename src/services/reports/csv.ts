import { stringify } from "csv-stringify/sync";
import { toDecimal } from "@/domain/money/money";
import { inChunks } from "./download";

type Cell = string | number | null | { decimal: string };
export type Columns<Row> = Record<string, (row: Row) => Cell>;

const OPTIONS = {
  record_delimiter: "windows",
  quoted_match: /[\r\n;\t]/,
  escape_formulas: true,
  // A negative amount is a number, and the apostrophe that guards text would hide it from every sum.
  cast: { object: ({ decimal }: { decimal?: unknown }) => ({ value: String(decimal), escape_formulas: false }) },
} as const;

export const money = (amount: number | null, currency: string) =>
  amount === null ? null : { decimal: toDecimal(amount, currency) };

/** Rows, with an apostrophe before text that a spreadsheet would run as a formula. */
export function csvRows<Row>(columns: Columns<Row>, rows: Row[]): string {
  const cells = Object.values(columns);
  return stringify(
    rows.map((row) => cells.map((cell) => cell(row))),
    OPTIONS,
  );
}

const ROWS_AT_ONCE = 100;

/** The library checks its options on each call, which costs more than writing a row. */
async function* inGroups<Row>(rows: AsyncIterable<Row> | Iterable<Row>): AsyncIterable<Row[]> {
  let group: Row[] = [];
  for await (const row of rows) {
    if (group.push(row) < ROWS_AT_ONCE) continue;
    yield group;
    group = [];
  }
  yield group;
}

/** Excel takes a file for UTF-8 only behind a byte-order mark. */
export const csvHeader = (columns: object, hasMark = true) =>
  (hasMark ? "\ufeff" : "") + stringify([Object.keys(columns)], OPTIONS);

export function csvChunks<Row>(
  columns: Columns<Row>,
  rows: AsyncIterable<Row> | Iterable<Row>,
  { hasMark } = { hasMark: true },
): AsyncIterable<Uint8Array> {
  return inChunks(csvHeader(columns, hasMark), inGroups(rows), (group) => csvRows(columns, group));
}
