import { newKey, type Waiting } from "@/client/outbox";
import { fitted } from "@/client/shrink";
import { client, refusalOf } from "@/client/trpc";
import {
  blankTexts,
  checkTexts,
  confirmedEdit,
  editOf,
  textsOf,
  type ClaimTexts,
  type FormContext,
} from "@/components/claim-texts";
import { MAIN_FIELDS } from "@/domain/expenses/claim";
import type { Edit, Expense } from "@/domain/expenses/expense";
import type { Viewer } from "@/domain/people/viewer";
import { SAVED_DRAFTS, draftOf, draftsOf, hasBadFile, isBeingRead, isHeldUp, pictureUrlOf, type Draft } from "./draft";
import { Keeper } from "./keeper";
import { sendFile } from "./send-file";

const UPLOADS_AT_ONCE = 3;

const warnOfLeaving = (event: Event) => event.preventDefault();

/** The upload page's state. Each row's requests run in order, and no row waits for another's failure. */
export class Drafts {
  private drafts: Draft[];
  private readonly context: FormContext;
  private readonly keeper: Keeper;
  /** What was typed in saved drafts on an earlier visit, until those drafts are known. */
  private typings: Waiting[] = [];
  private readonly listeners = new Set<() => void>();
  private readonly work = new Map<string, Promise<unknown>>();
  private readonly lanes: Promise<unknown>[] = Array.from({ length: UPLOADS_AT_ONCE }, () => Promise.resolve());

  constructor(
    saved: Expense[],
    private readonly viewer: Viewer,
    locale: string,
  ) {
    this.context = { locale, homeCurrency: viewer.homeCurrency };
    this.drafts = draftsOf(saved);
    this.keeper = new Keeper(viewer.key, (key) => this.change(key, () => ({ isKept: true })));
  }

  /** Takes up what waits on this device. `isCurrent` says that the saved drafts came from the server just now. */
  async restore(isCurrent: boolean): Promise<void> {
    const { uploads, typings } = await this.keeper.restore(this.viewer.employeeId ?? "");
    this.typings.push(...typings);
    this.set([...uploads.toReversed(), ...this.drafts]);
    for (const draft of uploads) this.resume(draft);
    if (isCurrent) this.applyTypings();
  }

  /** Tries again all that the server did not get. */
  async retry(): Promise<void> {
    if (!this.drafts.some(isHeldUp)) return;
    // Another tab may have typed in a row, sent it or removed it meanwhile.
    for (const [key, waiting] of await this.keeper.changedElsewhere()) {
      if (!waiting) this.drop(key);
      else
        this.change(key, () => ({
          typed: waiting.typed,
          isToBeSent: waiting.isToBeSent,
          isToBeRemoved: waiting.isToBeRemoved,
        }));
    }
    for (const draft of this.drafts) {
      if (isHeldUp(draft) && !draft.isSending) this.resume(draft);
    }
  }

  readonly all = () => this.drafts;

  readonly subscribe = (listener: () => void) => {
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  };

  texts({ expense, typed }: Draft): ClaimTexts {
    return { ...(expense ? textsOf(expense, this.context) : blankTexts(this.viewer.homeCurrency)), ...typed };
  }

  add(files: File[], employeeId: string, pageOf?: string): void {
    const order = Math.max(Date.now(), ...this.drafts.map((draft) => draft.order + 1));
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
    this.set([...added, ...this.drafts]);
    for (const { key } of added) this.upload(key);
  }

  /** Takes in a draft that was entered with no file. */
  adopt(expense: Expense): void {
    this.set([{ ...draftOf(expense), isOpen: true }, ...this.drafts.filter(({ key }) => key !== expense.id)]);
  }

  setOpen(key: string, isOpen: boolean): void {
    this.change(key, () => ({ isOpen }));
  }

  upload(key: string): void {
    this.change(key, () => ({ failure: undefined }));
    const { pageOf, order = 0 } = this.find(key) ?? {};
    const earlierPages = this.drafts.filter((other) => pageOf && other.pageOf === pageOf && other.order < order);
    const before = [this.lanes.shift(), ...earlierPages.map((page) => this.work.get(page.key))].map((work) =>
      Promise.resolve(work),
    );
    this.lanes.push(this.inTurn(key, (draft) => Promise.all(before).then(() => this.transfer(draft))));
  }

  type(key: string, change: Partial<ClaimTexts>): void {
    this.change(key, ({ typed, errors }) => ({
      typed: { ...typed, ...change },
      errors: Object.fromEntries(Object.entries(errors).filter(([field]) => !(field in change))),
      isOpen: true,
      // Whoever types again has not finished.
      isToBeSent: false,
    }));
  }

  /** Stores what was typed, so that it outlives the page. A refusal here shows up when the draft is sent. */
  save(key: string): void {
    void this.inTurn(key, async (draft) => {
      const edit = this.unsavedEdit(draft);
      if (!draft.expense || !edit) return;
      const expense = await client.receipts.edit
        .mutate({ id: draft.expense.id, version: draft.expense.version, ...edit })
        .catch((error: unknown) => {
          if (isHeldUp({ ...draft, failure: refusalOf(error) })) throw error;
        });
      if (expense) this.change(key, () => ({ expense }));
    });
  }

  /** Makes one expense of several drafts. Its files are in the order in which they were taken. */
  async join(keys: string[]): Promise<void> {
    for (const key of keys) this.save(key);
    await Promise.all(keys.map((key) => Promise.resolve(this.work.get(key))));
    const [first, ...others] = this.drafts.filter(({ key }) => keys.includes(key)).sort((a, b) => a.order - b.order);
    if (!first || others.length === 0) return;
    await this.inTurn(first.key, async ({ key, expense: target }) => {
      if (!target) return;
      const receipt_ids = others.flatMap(({ expense }) => expense?.id ?? []);
      const expense = await client.receipts.join.mutate({ id: target.id, receipt_ids });
      this.change(key, ({ typed }) => ({
        expense,
        typed: others.reduce((all, other) => ({ ...other.typed, ...all }), typed),
        failure: undefined,
        isOpen: true,
      }));
      for (const other of others) this.drop(other.key);
    });
  }

  removeFile(key: string, fileId: string): void {
    void this.inTurn(key, async ({ expense: before }) => {
      if (!before) return;
      const expense = await client.receipts.removeFile.mutate({ id: before.id, file_id: fileId });
      this.change(key, () => ({ expense, name: expense.original_filename, upload: undefined }));
    });
  }

  /** Sends exactly what the row shows now. True if it went. */
  async send(draft: Draft): Promise<boolean> {
    const texts = this.texts(draft);
    const { values, errors } = checkTexts(texts, this.context);
    const isReady = Object.keys(errors).length === 0;
    this.change(draft.key, () => ({ errors, isSending: isReady, ...(!isReady && { isOpen: true }) }));
    if (!isReady) return false;
    if (!draft.expense && draft.failure) this.upload(draft.key);
    else this.change(draft.key, () => ({ failure: undefined }));
    // If it has to wait, it still goes as it is shown now, whatever reading finds meanwhile.
    const shown = Object.fromEntries(MAIN_FIELDS.map((name) => [name, texts[name]]));
    this.change(draft.key, ({ typed }) => ({ isToBeSent: true, typed: { ...shown, ...typed } }));

    await this.inTurn(draft.key, async ({ key }) => {
      const failure = await this.finishPages(key);
      const expense = this.find(key)?.expense;
      if (failure) this.change(key, () => ({ failure }));
      if (failure || !expense) return;
      const edited = await client.receipts.edit.mutate({
        id: expense.id,
        version: expense.version,
        ...confirmedEdit(values, draft.typed, texts),
      });
      this.change(key, () => ({ expense: edited }));
      await client.receipts.setStatus.mutate({ id: edited.id, version: edited.version, status: "pending_review" });
      this.drop(key);
    });
    if (this.find(draft.key)?.failure?.code === "stale") await this.fetchAgain(draft);
    this.change(draft.key, (now) => ({
      isSending: false,
      isOpen: true,
      isToBeSent: isHeldUp(now) && !now.isToBeRemoved,
      ...(!isHeldUp(now) && { typed: draft.typed }),
    }));
    return !this.find(draft.key);
  }

  /** Fetches the drafts that are still being read. */
  async refresh(): Promise<void> {
    await Promise.all(this.drafts.filter(isBeingRead).map((draft) => this.fetchAgain(draft)));
  }

  /** Takes over what was saved, sent or deleted elsewhere. A row that changes meanwhile is newer than the answer. */
  async catchUp(): Promise<void> {
    const before = this.drafts;
    // The sign-in may have become someone else's since the page was opened.
    const [{ key: viewerKey }, { items }] = await Promise.all([
      client.account.viewer.query(),
      client.receipts.list.query(SAVED_DRAFTS),
    ]);
    if (viewerKey !== this.viewer.key) throw new Error("Someone else is signed in.");
    const saved = draftsOf(items);
    const kept = this.drafts.flatMap((draft) => {
      if (!draft.expense || draft.isSending || !before.includes(draft)) return draft;
      const expense = saved.find(({ key }) => key === draft.expense?.id)?.expense;
      return expense ? { ...draft, expense } : [];
    });
    const known = new Set([...before, ...kept].map(({ expense }) => expense?.id));
    // One that is on its way up may be in the answer already.
    const isUploading = kept.some(({ expense }) => !expense);
    this.set([...kept, ...saved.filter(({ key }) => !isUploading && !known.has(key))]);
    if (!isUploading) this.applyTypings();
  }

  remove(key: string): void {
    for (const page of this.pagesOf(key)) this.drop(page.key);
    this.change(key, () => ({ isToBeSent: false, isToBeRemoved: true }));
    void this.inTurn(key, async ({ expense }) => {
      if (expense) await client.receipts.deleteDraft.mutate({ id: expense.id });
      this.drop(key);
    }).then(() => this.change(key, (now) => ({ isToBeRemoved: isHeldUp(now) })));
  }

  /** The further pages of a row that are not yet on the server, in order. */
  pagesOf(key: string): Draft[] {
    const names = [key, this.find(key)?.expense?.id];
    return this.drafts.filter(({ pageOf }) => pageOf && names.includes(pageOf)).sort((a, b) => a.order - b.order);
  }

  /** An expense is never sent without one of its pages. Gives why one has not arrived. */
  private async finishPages(key: string): Promise<Draft["failure"]> {
    if (!this.find(key)?.expense) return undefined;
    for (const page of this.pagesOf(key).filter(isHeldUp)) this.upload(page.key);
    await Promise.all(this.pagesOf(key).map((page) => Promise.resolve(this.work.get(page.key))));
    return this.pagesOf(key).find(({ failure }) => failure)?.failure;
  }

  private fetchAgain({ key }: Draft): Promise<void> {
    return this.inTurn(key, async ({ expense: known }) => {
      const expense = known && (await client.receipts.get.query({ id: known.id }).catch(() => undefined));
      if (expense) this.arrived(key, expense);
    });
  }

  /** An answer that was lost may have sent it, or listed it among the saved drafts. */
  private arrived(key: string, expense: Expense): void {
    if (!this.find(key)) return;
    if (expense.submitted_at) return this.drop(key);
    this.set(this.drafts.filter((other) => other.key === key || other.expense?.id !== expense.id));
    this.change(key, () => ({ expense }));
    for (const page of this.pagesOf(key).filter(({ pageOf }) => pageOf !== expense.id)) {
      this.change(page.key, () => ({ pageOf: expense.id }));
      this.upload(page.key);
    }
  }

  private resume(draft: Draft): void {
    if (draft.isToBeRemoved) return this.remove(draft.key);
    if (!draft.expense) this.upload(draft.key);
    else this.change(draft.key, () => ({ failure: undefined }));
    if (draft.isToBeSent) void this.send({ ...draft, failure: undefined });
    else this.save(draft.key);
  }

  private applyTypings(): void {
    for (const { key, expenseId, typed, isToBeSent, isToBeRemoved } of this.typings.splice(0)) {
      const row = this.drafts.find(({ expense }) => expense?.id === expenseId);
      this.keeper.forget(key);
      if (!row) continue;
      const draft = { ...row, typed: { ...typed, ...row.typed }, isToBeSent, isToBeRemoved };
      this.change(row.key, () => draft);
      this.resume(draft);
    }
  }

  /** What was typed in a saved draft and is not on the server. */
  private unsavedEdit(draft: Draft): Edit | undefined {
    if (!draft.expense || Object.keys(draft.typed).length === 0) return undefined;
    const texts = this.texts(draft);
    const { values, errors } = checkTexts(texts, this.context);
    const stored = checkTexts(textsOf(draft.expense, this.context), this.context).values;
    const isNew = (name: string) =>
      JSON.stringify(values[name as keyof Edit]) !== JSON.stringify(stored[name as keyof Edit]);
    const names = Object.keys(draft.typed).filter((name) => isNew(name) && !(name === "lines" && errors.lines));
    return names.length === 0 ? undefined : editOf(values, names, texts.lines.length > 0 && !errors.lines);
  }

  private async transfer({ key, upload, expense, pageOf }: Draft): Promise<void> {
    // A page waits until its first one has become a draft.
    const first = this.find(pageOf ?? "");
    if (!upload || expense || (first && !first.expense)) return;
    const file = await fitted(upload.file, this.viewer.maxUploadBytes);
    if (!(file instanceof File)) return this.change(key, () => ({ failure: file }));
    const prepared = { ...upload, file, wasShrunk: upload.wasShrunk ?? file !== upload.file };
    const onProgress = (progress: number) => this.change(key, () => ({ upload: { ...prepared, progress } }));
    onProgress(0);
    // A retry has to send the same bytes, so they are stored before the first try.
    await this.keeper.settled();
    const outcome = await sendFile({
      file,
      employeeId: upload.employeeId,
      viewerKey: this.viewer.key,
      idempotencyKey: key,
      onProgress,
      pageOf,
    });
    if (pageOf) return this.pageArrived(key, outcome);
    if ("expense" in outcome) this.arrived(key, outcome.expense);
    else this.change(key, () => outcome);
    this.save(key);
  }

  private pageArrived(key: string, outcome: Awaited<ReturnType<typeof sendFile>>): void {
    if ("expense" in outcome) {
      const { expense } = outcome;
      const first = this.drafts.find((draft) => draft.expense?.id === expense.id);
      if (first) this.change(first.key, () => ({ expense, isOpen: true }));
      return this.drop(key);
    }
    this.change(key, () => outcome);
    const page = this.find(key);
    if (!page || isHeldUp(page) || hasBadFile(page)) return;
    // Its expense is gone or takes no more files, so it becomes a draft of its own and is not lost.
    this.change(key, () => ({ pageOf: undefined }));
    this.upload(key);
  }

  private inTurn(key: string, task: (draft: Draft) => Promise<void>): Promise<void> {
    const done = Promise.resolve(this.work.get(key))
      .then(() => {
        const draft = this.find(key);
        return draft && task(draft);
      })
      .catch((error: unknown) =>
        this.change(key, () => ({ failure: refusalOf(error), errors: refusalOf(error).fields })),
      );
    this.work.set(key, done);
    return done;
  }

  private find(key: string): Draft | undefined {
    return this.drafts.find((draft) => draft.key === key);
  }

  private change(key: string, change: (draft: Draft) => Partial<Draft>): void {
    this.set(this.drafts.map((draft) => (draft.key === key ? { ...draft, ...change(draft) } : draft)));
  }

  private drop(key: string): void {
    URL.revokeObjectURL(this.find(key)?.upload?.pictureUrl ?? "");
    this.set(this.drafts.filter((draft) => draft.key !== key));
  }

  private set(drafts: Draft[]): void {
    const [before, now] = [new Set(this.drafts), new Set(drafts.map(({ key }) => key))];
    this.drafts = drafts;
    for (const { key } of before) if (!now.has(key)) this.keeper.forget(key);
    for (const draft of drafts.filter((one) => !before.has(one))) {
      if (!draft.expense || draft.isToBeSent || draft.isToBeRemoved || this.unsavedEdit(draft)) this.keeper.keep(draft);
      else this.keeper.forget(draft.key);
    }
    if (drafts.some((draft) => !draft.expense && !draft.isKept && !hasBadFile(draft)))
      addEventListener("beforeunload", warnOfLeaving);
    else removeEventListener("beforeunload", warnOfLeaving);
    for (const listener of this.listeners) listener();
  }
}
