// The SQLite driver blocks the event loop, so long work is split into slices, with other requests served in between.
import { setImmediate, setTimeout } from "node:timers/promises";
import { isInLongTransaction } from "./db/client";
import type { Pace } from "./pace";
import { openRequests } from "./shared";

/** A request older than this counts as long work itself, and gets no priority. */
const RECENT_REQUEST_MS = 400;
const MAX_PAUSE_MS = 30;

/**
 * Pauses between two slices. An upload needs dozens of event loop turns and would wait for a slice on each, so the
 * pause is extended while a recent request is in flight. It is not extended inside a long transaction, because other
 * requests are waiting for the write lock.
 */
export async function yieldToRequests(): Promise<void> {
  await setImmediate();
  const shouldPause = () => {
    const ages = [...openRequests()].map(({ started }) => performance.now() - started);
    return ages.length > 1 && ages.some((age) => age < RECENT_REQUEST_MS) && !isInLongTransaction();
  };
  for (const end = performance.now() + MAX_PAUSE_MS; performance.now() < end && shouldPause();) await setTimeout(2);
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

/** A keyset-paginated query: returns up to `SLICE` rows after `last`. */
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
