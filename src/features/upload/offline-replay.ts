import type { OutboxEntry } from "@/client/outbox";
import { client } from "@/client/trpc";
import { isRetryable, SAVED_DRAFTS, draftsOf, type Draft } from "./draft";
import { removeDraft, saveTyped } from "./draft-edits";
import type { DraftStore } from "./draft-store";
import { sendDraft } from "./send-draft";
import type { UploadQueue } from "./upload-queue";

/** Syncs the outbox with the server after a lost connection, a closed tab or changes in another tab. */
export class OfflineReplay {
  /** Edits restored from an earlier visit, held until the drafts they belong to have been fetched. */
  private typings: OutboxEntry[] = [];

  constructor(
    private readonly store: DraftStore,
    private readonly uploads: UploadQueue,
  ) {}

  /** Resumes the work in the outbox. `isCurrent` means that the saved drafts were just fetched from the server. */
  async restore(isCurrent: boolean): Promise<void> {
    const { uploads, typings } = await this.store.offline.restore(this.store.viewer.employeeId ?? "");
    this.typings.push(...typings);
    this.store.set([...uploads.toReversed(), ...this.store.all()]);
    for (const draft of uploads) this.resume(draft);
    if (isCurrent) this.applyTypings();
  }

  /** Retries every row that has a temporary failure. */
  async retry(): Promise<void> {
    if (!this.store.all().some(isRetryable)) return;
    // Another tab may have edited, sent or removed a row in the meantime.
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

  /** Refetches the drafts to pick up changes made elsewhere. A row that changes during the fetch keeps its state. */
  async catchUp(): Promise<void> {
    const before = this.store.all();
    // Someone else may have signed in since the page was opened.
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
    // An upload in flight may already be in the response, so adding unknown drafts now could duplicate its row.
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
