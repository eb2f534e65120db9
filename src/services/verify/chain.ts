import { ENDINGS } from "@/domain/history/events";
import { read } from "@/infra/db/client";
import type { HistoryEntry } from "@/infra/db/generated/client";
import { SLICE, slicesOf } from "@/infra/slices";
import { FIRST_LINK, isSound, linkTo, subjectOfLink, unsealed } from "../history/chain";
import type { Finding } from "./finding";

/** Finds expenses that were uploaded and never deleted or joined, but have no row. */
async function missingExpenses(entries: HistoryEntry[]): Promise<Finding[]> {
  const ids = entries.filter(({ action }) => action === "uploaded").map(({ subjectId }) => subjectId);
  const present = new Set(
    (await read().receipt.findMany({ where: { id: { in: ids } }, select: { id: true } })).map(({ id }) => id),
  );
  const absent = ids.filter((id) => !present.has(id));
  const deleted = await read().historyEntry.findMany({ where: { subjectId: { in: absent }, action: { in: ENDINGS } } });
  return absent
    .filter((id) => !deleted.some(({ subjectId }) => subjectId === id))
    .map((id) => ({ id, problem: "its row is gone" }));
}

/** Checks each entry's hash, its link to the previous entry, and that the chain reaches its sealed end. */
export async function* checkChain(): AsyncIterable<Finding> {
  // Read the end first, so that entries added during the check come after it.
  const end = unsealed((await read().company.findFirstOrThrow()).historyEnd);
  let expected: string | undefined = FIRST_LINK;
  let hasEnded = end === FIRST_LINK;
  for await (const entries of slicesOf<HistoryEntry>((last) =>
    read().historyEntry.findMany({ where: { seq: { gt: last?.seq } }, orderBy: { seq: "asc" }, take: SLICE }),
  )) {
    for (const entry of entries) {
      if (!isSound(entry)) yield { id: entry.subjectId, problem: `history entry ${entry.seq} was edited or forged` };
      else if (entry.link !== expected) {
        yield {
          id: subjectOfLink(entry.link),
          problem: `its history entry before entry ${entry.seq} was removed or replaced`,
        };
      }
      expected = linkTo(entry);
      hasEnded ||= expected === end;
    }
    yield* await missingExpenses(entries);
  }
  if (!hasEnded) yield { id: subjectOfLink(end), problem: "the end of the history was cut off" };
}
