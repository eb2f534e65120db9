import { stringify } from "csv-stringify/sync";
import { toDecimal } from "@/domain/money/money";
import { inChunks } from "./download";

type Cell = string | number | null | { decimal: string };
export type Columns<Row> = Record<string, (row: Row) => Cell>;

const OPTIONS = {
  record_delimiter: "windows",
  quoted_match: /[\r\n;\t]/,
  escape_formulas: true,
  // Do not escape amounts: the apostrophe would turn a negative one into text, which sums ignore.
  cast: { object: ({ decimal }: { decimal?: unknown }) => ({ value: String(decimal), escape_formulas: false }) },
} as const;

export const money = (amount: number | null, currency: string) =>
  amount === null ? null : { decimal: toDecimal(amount, currency) };

/** Formats rows as CSV, with an apostrophe before text that a spreadsheet would run as a formula. */
export function csvRows<Row>(columns: Columns<Row>, rows: Row[]): string {
  const cells = Object.values(columns);
  return stringify(
    rows.map((row) => cells.map((cell) => cell(row))),
    OPTIONS,
  );
}

const ROWS_AT_ONCE = 100;

/** Rows are batched because the library validates its options on each call, which costs more than writing a row. */
async function* inBatches<Row>(rows: AsyncIterable<Row> | Iterable<Row>): AsyncIterable<Row[]> {
  let group: Row[] = [];
  for await (const row of rows) {
    if (group.push(row) < ROWS_AT_ONCE) continue;
    yield group;
    group = [];
  }
  yield group;
}

/** Excel reads a CSV file as UTF-8 only if it starts with a byte-order mark. */
export const csvHeader = (columns: object, hasMark = true) =>
  (hasMark ? "\ufeff" : "") + stringify([Object.keys(columns)], OPTIONS);

export function csvChunks<Row>(
  columns: Columns<Row>,
  rows: AsyncIterable<Row> | Iterable<Row>,
  { hasMark } = { hasMark: true },
): AsyncIterable<Uint8Array> {
  return inChunks(csvHeader(columns, hasMark), inBatches(rows), (group) => csvRows(columns, group));
}
