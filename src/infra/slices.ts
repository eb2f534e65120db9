// The SQLite driver never yields, so long work goes in slices. Between them, other requests are answered.
import { setImmediate, setTimeout } from "node:timers/promises";
import { isInLongTransaction } from "./db/client";
import type { Pace } from "./pace";
import { openRequests } from "./shared";

/** A request that is older than this is long work itself. */
const YOUNG_MS = 400;
const MAX_PAUSE_MS = 30;

/**
 * The pause between two slices. An upload takes dozens of turns of the event loop, and would wait for a slice at each, so
 * long work stands back for a moment while a young request is open. With the write lock it does not, since others wait for that.
 */
export async function yieldToRequests(): Promise<void> {
  await setImmediate();
  const isWanted = () => {
    const ages = [...openRequests()].map(({ started }) => performance.now() - started);
    return ages.length > 1 && ages.some((age) => age < YOUNG_MS) && !isInLongTransaction();
  };
  for (const end = performance.now() + MAX_PAUSE_MS; performance.now() < end && isWanted();) await setTimeout(2);
}

/** A slice of this many rows takes about ten milliseconds. */
export const SLICE = 500;

export async function* inSlices<Item>(items: Item[], size: number | Pace = SLICE): AsyncIterable<Item[]> {
  for (let start = 0; start < items.length;) {
    if (start > 0) await yieldToRequests();
    yield items.slice(start, (start += typeof size === "number" ? size : size.size));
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
    await yieldToRequests();
    rows = await sliceAfter(rows.at(-1));
    yield rows;
  }
}

export async function readInSlices<Row>(sliceAfter: SliceAfter<Row>): Promise<Row[]> {
  const rows: Row[] = [];
  for await (const slice of slicesOf(sliceAfter)) rows.push(...slice);
  return rows;
}
