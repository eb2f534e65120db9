import { stringify } from "csv-stringify/sync";

type Cell = string | number | null;
export type Columns<Row> = Record<string, (row: Row) => Cell>;

const OPTIONS = { record_delimiter: "windows", quoted_match: /[\r\n;\t]/, escape_formulas: true } as const;
const CHUNK_CHARACTERS = 64_000;

/** One row, with an apostrophe before text that a spreadsheet would run as a formula. */
export const csvRow = <Row>(columns: Columns<Row>, row: Row) =>
  stringify([Object.values(columns).map((cell) => cell(row))], OPTIONS);

/** Excel takes a file for UTF-8 only behind a byte-order mark. */
export const csvHeader = (columns: object, hasMark = true) =>
  (hasMark ? "\ufeff" : "") + stringify([Object.keys(columns)], OPTIONS);

export async function* csvChunks<Row>(
  columns: Columns<Row>,
  rows: AsyncIterable<Row> | Iterable<Row>,
  { hasMark } = { hasMark: true },
): AsyncIterable<Uint8Array> {
  let text = csvHeader(columns, hasMark);
  for await (const row of rows) {
    text += csvRow(columns, row);
    if (text.length < CHUNK_CHARACTERS) continue;
    yield Buffer.from(text);
    text = "";
  }
  yield Buffer.from(text);
}
