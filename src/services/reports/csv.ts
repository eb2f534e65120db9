import { stringify } from "csv-stringify/sync";

type Cell = string | number | null;
export type Columns<Row> = Record<string, (row: Row) => Cell>;

const OPTIONS = { record_delimiter: "windows", quoted_match: /[\r\n;\t]/, escape_formulas: true } as const;
const CHUNK_CHARACTERS = 64_000;

/** CSV as Excel opens it: UTF-8 behind a byte-order mark, and an apostrophe before text that it would run as a formula. */
export async function* csvChunks<Row>(
  columns: Columns<Row>,
  rows: AsyncIterable<Row> | Iterable<Row>,
  { hasMark } = { hasMark: true },
): AsyncIterable<Uint8Array> {
  const cells = Object.values(columns);
  let text = (hasMark ? "\ufeff" : "") + stringify([Object.keys(columns)], OPTIONS);
  for await (const row of rows) {
    text += stringify([cells.map((cell) => cell(row))], OPTIONS);
    if (text.length < CHUNK_CHARACTERS) continue;
    yield Buffer.from(text);
    text = "";
  }
  yield Buffer.from(text);
}
