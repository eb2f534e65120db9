// Changes to drafts that the server already has.
import { client, refusalOf } from "@/client/trpc";
import { isRetryable } from "./draft";
import type { DraftStore } from "./draft-store";

/** Autosaves the typed values. Errors that a retry cannot fix are ignored here, and appear when the draft is sent. */
export function saveTyped(store: DraftStore, key: string): void {
  void store.inTurn(key, async (draft) => {
    const edit = store.unsavedEdit(draft);
    if (!draft.expense || !edit) return;
    const expense = await client.receipts.edit
      .mutate({ id: draft.expense.id, version: draft.expense.version, ...edit })
      .catch((error: unknown) => {
        if (isRetryable({ ...draft, failure: refusalOf(error) })) throw error;
      });
    if (expense) store.change(key, () => ({ expense }));
  });
}

export function removeFile(store: DraftStore, key: string, fileId: string): void {
  void store.inTurn(key, async ({ expense: before }) => {
    if (!before) return;
    const expense = await client.receipts.removeFile.mutate({ id: before.id, file_id: fileId });
    store.change(key, () => ({ expense, name: expense.original_filename, upload: undefined }));
  });
}

export function removeDraft(store: DraftStore, key: string): void {
  for (const page of store.pagesOf(key)) store.drop(page.key);
  store.change(key, () => ({ isToBeSent: false, isToBeRemoved: true }));
  void store
    .inTurn(key, async ({ expense }) => {
      if (expense) await client.receipts.deleteDraft.mutate({ id: expense.id });
      store.drop(key);
    })
    .then(() => store.change(key, (now) => ({ isToBeRemoved: isRetryable(now) })));
}
