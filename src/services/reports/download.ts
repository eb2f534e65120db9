export interface Download {
  filename: string;
  contentType: string;
  chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
}

export const CSV_TYPE = "text/csv; charset=utf-8";

const CHUNK_CHARACTERS = 64_000;

/** Buffers rows of text into chunks: one write per row would cost more than formatting it. */
export async function* inChunks<Row>(
  head: string,
  rows: AsyncIterable<Row> | Iterable<Row>,
  textOf: (row: Row) => string,
): AsyncIterable<Uint8Array> {
  let text = head;
  for await (const row of rows) {
    text += textOf(row);
    if (text.length < CHUNK_CHARACTERS) continue;
    yield Buffer.from(text);
    text = "";
  }
  yield Buffer.from(text);
}
