// The SQLite driver never yields, so long work goes in slices. Between them, other requests are answered.
import { setImmediate } from "node:timers/promises";

/** A slice of this many rows takes about ten milliseconds. */
export const SLICE = 500;

export async function* inSlices<Item>(items: Item[], size = SLICE): AsyncIterable<Item[]> {
  for (let start = 0; start < items.length; start += size) {
    if (start > 0) await setImmediate();
    yield items.slice(start, start + size);
  }
}

export async function mapInSlices<Item, Result>(items: Item[], map: (item: Item) => Result): Promise<Result[]> {
  const results: Result[] = [];
  for await (const slice of inSlices(items)) results.push(...slice.map(map));
  return results;
}

/** A query that gives up to `SLICE` rows after a given one. */
type SliceAfter<Row> = (last?: Row) => Promise<Row[]>;

export async function* slicesOf<Row>(sliceAfter: SliceAfter<Row>): AsyncIterable<Row[]> {
  let rows = await sliceAfter();
  yield rows;
  while (rows.length === SLICE) {
    await setImmediate();
    rows = await sliceAfter(rows.at(-1));
    yield rows;
  }
}

export async function readInSlices<Row>(sliceAfter: SliceAfter<Row>): Promise<Row[]> {
  const rows: Row[] = [];
  for await (const slice of slicesOf(sliceAfter)) rows.push(...slice);
  return rows;
}
