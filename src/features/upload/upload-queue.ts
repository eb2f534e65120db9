import { newKey } from "@/client/outbox";
import { shrinkToLimit } from "@/client/shrink";
import { client } from "@/client/trpc";
import type { Expense } from "@/domain/expenses/expense";
import { pictureUrlOf, isRetryable, isBeingRead, hasBadFile, type Draft } from "./draft";
import { saveTyped } from "./draft-edits";
import type { DraftStore } from "./draft-store";
import { sendFile } from "./send-file";

const UPLOADS_AT_ONCE = 3;

/** Uploads files a few at a time, and refreshes each draft until its receipt has been read. */
export class UploadQueue {
  private readonly lanes: Promise<unknown>[] = Array.from({ length: UPLOADS_AT_ONCE }, () => Promise.resolve());

  constructor(private readonly store: DraftStore) {}

  add(files: File[], employeeId: string, pageOf?: string): void {
    const order = Math.max(Date.now(), ...this.store.all().map((draft) => draft.order + 1));
    const added = files.map((file, place): Draft => {
      return {
        key: newKey(),
        name: file.name,
        order: order + place,
        pageOf,
        upload: { file, employeeId, pictureUrl: pictureUrlOf(file), progress: 0 },
        typed: {},
        errors: {},
      };
    });
    this.store.set([...added, ...this.store.all()]);
    for (const { key } of added) this.upload(key);
  }

  upload(key: string): void {
    this.store.change(key, () => ({ failure: undefined }));
    const { pageOf, order = 0 } = this.store.find(key) ?? {};
    const earlierPages = this.store.all().filter((other) => pageOf && other.pageOf === pageOf && other.order < order);
    const before = [Promise.resolve(this.lanes.shift()), ...earlierPages.map((page) => this.store.idle(page.key))];
    this.lanes.push(this.store.inTurn(key, (draft) => Promise.all(before).then(() => this.transfer(draft))));
  }

  /** Retries and awaits a row's additional pages, so that it is never sent without one. Returns the first failure. */
  async finishPages(key: string): Promise<Draft["failure"]> {
    if (!this.store.find(key)?.expense) return undefined;
    for (const page of this.store.pagesOf(key).filter(isRetryable)) this.upload(page.key);
    await Promise.all(this.store.pagesOf(key).map((page) => this.store.idle(page.key)));
    return this.store.pagesOf(key).find(({ failure }) => failure)?.failure;
  }

  /** Fetches the drafts that are still being read. */
  async refresh(): Promise<void> {
    await Promise.all(
      this.store
        .all()
        .filter(isBeingRead)
        .map((draft) => this.fetchAgain(draft)),
    );
  }

  fetchAgain({ key }: Draft): Promise<void> {
    return this.store.inTurn(key, async ({ expense: known }) => {
      const expense = known && (await client.receipts.get.query({ id: known.id }).catch(() => undefined));
      if (expense) this.arrived(key, expense);
    });
  }

  /** Stores the server's copy of a draft. After a lost response, it may already be submitted or have a second row. */
  private arrived(key: string, expense: Expense): void {
    if (!this.store.find(key)) return;
    if (expense.submitted_at) return this.store.drop(key);
    this.store.set(this.store.all().filter((other) => other.key === key || other.expense?.id !== expense.id));
    this.store.change(key, () => ({ expense }));
    for (const page of this.store.pagesOf(key).filter(({ pageOf }) => pageOf !== expense.id)) {
      this.store.change(page.key, () => ({ pageOf: expense.id }));
      this.upload(page.key);
    }
  }

  private async transfer({ key, upload, expense, pageOf }: Draft): Promise<void> {
    // An additional page cannot be uploaded until its parent draft exists. `arrived` queues it again then.
    const first = this.store.find(pageOf ?? "");
    if (!upload || expense || (first && !first.expense)) return;
    const file = await shrinkToLimit(upload.file, this.store.viewer.maxUploadBytes);
    if (!(file instanceof File)) return this.store.change(key, () => ({ failure: file }));
    const prepared = { ...upload, file, wasShrunk: upload.wasShrunk ?? file !== upload.file };
    const onProgress = (progress: number) => this.store.change(key, () => ({ upload: { ...prepared, progress } }));
    onProgress(0);
    // An idempotent retry must send the same bytes, so save the resized file before the first attempt.
    await this.store.offline.settled();
    const outcome = await sendFile({
      file,
      employeeId: upload.employeeId,
      viewerKey: this.store.viewer.key,
      idempotencyKey: key,
      onProgress,
      pageOf,
    });
    if (pageOf) return this.pageArrived(key, outcome);
    if ("expense" in outcome) this.arrived(key, outcome.expense);
    else this.store.change(key, () => outcome);
    saveTyped(this.store, key);
  }

  private pageArrived(key: string, outcome: Awaited<ReturnType<typeof sendFile>>): void {
    if ("expense" in outcome) {
      const { expense } = outcome;
      const first = this.store.all().find((draft) => draft.expense?.id === expense.id);
      if (first) this.store.change(first.key, () => ({ expense, isOpen: true }));
      return this.store.drop(key);
    }
    this.store.change(key, () => outcome);
    const page = this.store.find(key);
    if (!page || isRetryable(page) || hasBadFile(page)) return;
    // The parent expense is gone or accepts no more files. Upload the page as its own draft, so that it is not lost.
    this.store.change(key, () => ({ pageOf: undefined }));
    this.upload(key);
  }
}
