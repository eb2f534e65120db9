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

/** One row, with an apostrophe before text that a spreadsheet would run as a formula. */
export const csvRow = <Row>(columns: Columns<Row>, row: Row) =>
  stringify([Object.values(columns).map((cell) => cell(row))], OPTIONS);

/** Excel takes a file for UTF-8 only behind a byte-order mark. */
export const csvHeader = (columns: object, hasMark = true) =>
  (hasMark ? "\ufeff" : "") + stringify([Object.keys(columns)], OPTIONS);

export function csvChunks<Row>(
  columns: Columns<Row>,
  rows: AsyncIterable<Row> | Iterable<Row>,
  { hasMark } = { hasMark: true },
): AsyncIterable<Uint8Array> {
  return inChunks(csvHeader(columns, hasMark), rows, (row) => csvRow(columns, row));
}
