import type { Waiting } from "@/client/outbox";
import { client } from "@/client/trpc";
import { isRetryable, SAVED_DRAFTS, draftsOf, type Draft } from "./draft";
import { removeDraft, saveTyped } from "./draft-edits";
import type { DraftStore } from "./draft-store";
import { sendDraft } from "./send-draft";
import type { UploadQueue } from "./upload-queue";

/** Brings the device and the server back in step, after a lost connection, a closed tab or work in another tab. */
export class OfflineReplay {
  /** What was typed in saved drafts on an earlier visit, until those drafts are known. */
  private typings: Waiting[] = [];

  constructor(
    private readonly store: DraftStore,
    private readonly uploads: UploadQueue,
  ) {}

  /** Takes up what waits on this device. `isCurrent` says that the saved drafts came from the server just now. */
  async restore(isCurrent: boolean): Promise<void> {
    const { uploads, typings } = await this.store.offline.restore(this.store.viewer.employeeId ?? "");
    this.typings.push(...typings);
    this.store.set([...uploads.toReversed(), ...this.store.all()]);
    for (const draft of uploads) this.resume(draft);
    if (isCurrent) this.applyTypings();
  }

  /** Tries again all that the server did not get. */
  async retry(): Promise<void> {
    if (!this.store.all().some(isRetryable)) return;
    // Another tab may have typed in a row, sent it or removed it meanwhile.
    for (const [key, waiting] of await this.store.offline.changedElsewhere()) {
      if (!waiting) this.store.drop(key);
      else
        this.store.change(key, () => ({
          typed: waiting.typed,
          isToBeSent: waiting.isToBeSent,
          isToBeRemoved: waiting.isToBeRemoved,
        }));
    }
    for (const draft of this.store.all()) {
      if (isRetryable(draft) && !draft.isSending) this.resume(draft);
    }
  }

  /** Takes over what was saved, sent or deleted elsewhere. A row that changes meanwhile is newer than the answer. */
  async catchUp(): Promise<void> {
    const before = this.store.all();
    // The sign-in may have become someone else's since the page was opened.
    const [{ key: viewerKey }, { items }] = await Promise.all([
      client.account.viewer.query(),
      client.receipts.list.query(SAVED_DRAFTS),
    ]);
    if (viewerKey !== this.store.viewer.key) throw new Error("Someone else is signed in.");
    const saved = draftsOf(items);
    const kept = this.store.all().flatMap((draft) => {
      if (!draft.expense || draft.isSending || !before.includes(draft)) return draft;
      const expense = saved.find(({ key }) => key === draft.expense?.id)?.expense;
      return expense ? { ...draft, expense } : [];
    });
    const known = new Set([...before, ...kept].map(({ expense }) => expense?.id));
    // One that is on its way up may be in the answer already.
    const isUploading = kept.some(({ expense }) => !expense);
    this.store.set([...kept, ...saved.filter(({ key }) => !isUploading && !known.has(key))]);
    if (!isUploading) this.applyTypings();
  }

  private resume(draft: Draft): void {
    if (draft.isToBeRemoved) return removeDraft(this.store, draft.key);
    if (!draft.expense) this.uploads.upload(draft.key);
    else this.store.change(draft.key, () => ({ failure: undefined }));
    if (draft.isToBeSent)
      void sendDraft({ store: this.store, uploads: this.uploads }, { ...draft, failure: undefined });
    else saveTyped(this.store, draft.key);
  }

  private applyTypings(): void {
    for (const { key, expenseId, typed, isToBeSent, isToBeRemoved } of this.typings.splice(0)) {
      const row = this.store.all().find(({ expense }) => expense?.id === expenseId);
      this.store.offline.forget(key);
      if (!row) continue;
      const draft = { ...row, typed: { ...typed, ...row.typed }, isToBeSent, isToBeRemoved };
      this.store.change(row.key, () => draft);
      this.resume(draft);
    }
  }
}
