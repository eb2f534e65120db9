import { client } from "@/client/trpc";
import { checkTexts, confirmedEdit } from "@/components/claim-texts";
import { MAIN_FIELDS } from "@/domain/expenses/claim";
import { isRetryable, type Draft } from "./draft";
import type { DraftStore } from "./draft-store";
import type { UploadQueue } from "./upload-queue";

/** Submits exactly the values that the row shows now. Returns true on success. */
export async function sendDraft(
  { store, uploads }: { store: DraftStore; uploads: UploadQueue },
  draft: Draft,
): Promise<boolean> {
  const texts = store.texts(draft);
  const { values, errors } = checkTexts(texts, store.context);
  const isReady = Object.keys(errors).length === 0;
  store.change(draft.key, () => ({ errors, isSending: isReady, ...(!isReady && { isOpen: true }) }));
  if (!isReady) return false;
  if (!draft.expense && draft.failure) uploads.upload(draft.key);
  else store.change(draft.key, () => ({ failure: undefined }));
  // Pin the displayed values, so that reading the receipt cannot change them while the send is queued.
  const shown = Object.fromEntries(MAIN_FIELDS.map((name) => [name, texts[name]]));
  store.change(draft.key, ({ typed }) => ({ isToBeSent: true, typed: { ...shown, ...typed } }));

  await store.inTurn(draft.key, async ({ key }) => {
    const failure = await uploads.finishPages(key);
    const expense = store.find(key)?.expense;
    if (failure) store.change(key, () => ({ failure }));
    if (failure || !expense) return;
    const edited = await client.receipts.edit.mutate({
      id: expense.id,
      version: expense.version,
      ...confirmedEdit(values, draft.typed, texts),
    });
    store.change(key, () => ({ expense: edited }));
    await client.receipts.setStatus.mutate({ id: edited.id, version: edited.version, status: "pending_review" });
    store.drop(key);
  });
  if (store.find(draft.key)?.failure?.code === "stale") await uploads.fetchAgain(draft);
  store.change(draft.key, (now) => ({
    isSending: false,
    isOpen: true,
    isToBeSent: isRetryable(now) && !now.isToBeRemoved,
    ...(!isRetryable(now) && { typed: draft.typed }),
  }));
  return !store.find(draft.key);
}
