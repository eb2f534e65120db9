import { client } from "@/client/trpc";
import { saveTyped } from "./draft-edits";
import type { DraftStore } from "./draft-store";

/** Merges several drafts into the oldest one, keeping the files in the order in which they were added. */
export async function joinDrafts(store: DraftStore, keys: string[]): Promise<void> {
  for (const key of keys) saveTyped(store, key);
  await Promise.all(keys.map((key) => store.idle(key)));
  const [first, ...others] = store
    .all()
    .filter(({ key }) => keys.includes(key))
    .sort((a, b) => a.order - b.order);
  if (!first || others.length === 0) return;
  await store.inTurn(first.key, async ({ key, expense: target }) => {
    if (!target) return;
    const receipt_ids = others.flatMap(({ expense }) => expense?.id ?? []);
    const expense = await client.receipts.join.mutate({ id: target.id, receipt_ids });
    store.change(key, ({ typed }) => ({
      expense,
      typed: others.reduce((all, other) => ({ ...other.typed, ...all }), typed),
      failure: undefined,
      isOpen: true,
    }));
    for (const other of others) store.drop(other.key);
  });
}
