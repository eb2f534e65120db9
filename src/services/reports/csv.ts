import { stringify } from "csv-stringify/sync";
import { inChunks } from "./download";

type Cell = string | number | null;
export type Columns<Row> = Record<string, (row: Row) => Cell>;

const OPTIONS = { record_delimiter: "windows", quoted_match: /[\r\n;\t]/, escape_formulas: true } as const;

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
