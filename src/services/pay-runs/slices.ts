import { setImmediate } from "node:timers/promises";

/** So few rows take about ten milliseconds. Between slices, other requests are answered. */
export const SLICE = 500;

export async function mapInSlices<Item, Result>(items: Item[], map: (item: Item) => Result): Promise<Result[]> {
  const results: Result[] = [];
  for (let start = 0; start < items.length; start += SLICE) {
    results.push(...items.slice(start, start + SLICE).map(map));
    await setImmediate();
  }
  return results;
}

/** All rows of a query that gives a slice after a given row. */
export async function readInSlices<Row>(sliceAfter: (last?: Row) => Promise<Row[]>): Promise<Row[]> {
  const rows = await sliceAfter();
  for (let count = rows.length; count === SLICE;) {
    await setImmediate();
    const slice = await sliceAfter(rows.at(-1));
    rows.push(...slice);
    count = slice.length;
  }
  return rows;
}
