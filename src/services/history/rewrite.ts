// The only way in which an entry ever changes.
import type { Changes } from "@/domain/history/history";
import type { Db } from "@/infra/db/client";
import type { HistoryEntry } from "@/infra/db/generated/client";
import { saveEntries } from "@/infra/db/history-queries";
import { hashAfterRewrite, isSound } from "./chain";
import { presentEntry } from "./record";

type Content = Pick<HistoryEntry, "actor" | "actorName" | "action"> & { changes: Changes };

/** All that is left of an entry whose subject is gone: its place in the chain, and its time. */
const removed = (): Content => ({ actor: "", actorName: "", action: "removed", changes: {} });

/** Each entry is checked once more under the write lock, so that none is signed that was changed since `verify`. */
export async function rewrite(
  tx: Db,
  entries: HistoryEntry[],
  change: (content: Content, entry: HistoryEntry) => Content,
) {
  const changed = entries.flatMap((entry) => {
    if (!isSound(entry)) throw new Error(`History entry ${entry.seq} has been tampered with. Run verify.`);
    const { actor, actorName, action } = entry;
    const content = change({ actor, actorName, action, changes: presentEntry(entry).changes }, entry);
    const next = { ...entry, ...content, changes: JSON.stringify(content.changes) };
    return JSON.stringify(next) === JSON.stringify(entry) ? [] : { ...next, hash: hashAfterRewrite(next) };
  });
  await saveEntries(tx, changed);
}

export async function removeHistoryOf(tx: Db, subject: string, ids: string[]): Promise<void> {
  const entries = await tx.historyEntry.findMany({ where: { subjectId: { in: ids } } });
  await rewrite(
    tx,
    entries.filter((entry) => entry.subject === subject),
    removed,
  );
}

export const without = (changes: Changes, names: string[]) =>
  Object.fromEntries(Object.entries(changes).filter(([name]) => !names.includes(name)));
