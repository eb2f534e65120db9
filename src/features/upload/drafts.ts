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
import type { Edit, Expense } from "@/domain/expenses/expense";
import type { Viewer } from "@/domain/people/viewer";
import { SAVED_DRAFTS, draftOf, draftsOf, hasBadFile, isBeingRead, newKey, type Draft } from "./draft";
import { sendFile } from "./send-file";

const UPLOADS_AT_ONCE = 3;

const warnOfLeaving = (event: Event) => event.preventDefault();

/** The upload page's state. Each row's requests run in order, and no row waits for another's failure. */
export class Drafts {
  private drafts: Draft[];
  private readonly context: FormContext;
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
      const pictureUrl = /^image\/(jpeg|png|webp)$/.test(file.type) ? URL.createObjectURL(file) : undefined;
      return {
        key: newKey(),
        name: file.name,
        order: order + place,
        pageOf,
        upload: { file, employeeId, pictureUrl, progress: 0 },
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
    const lane = this.lanes.shift();
    this.lanes.push(this.inTurn(key, (draft) => Promise.resolve(lane).then(() => this.transfer(draft))));
  }

  type(key: string, change: Partial<ClaimTexts>): void {
    this.change(key, ({ typed, errors }) => ({
      typed: { ...typed, ...change },
      errors: Object.fromEntries(Object.entries(errors).filter(([field]) => !(field in change))),
      isOpen: true,
    }));
  }

  /** Stores what was typed, so that it outlives the page. A failure here shows up when the draft is sent. */
  save(key: string): void {
    void this.inTurn(key, async (draft) => {
      if (!draft.expense) return;
      const texts = this.texts(draft);
      const { values, errors } = checkTexts(texts, this.context);
      const stored = checkTexts(textsOf(draft.expense, this.context), this.context).values;
      const isNew = (name: string) =>
        JSON.stringify(values[name as keyof Edit]) !== JSON.stringify(stored[name as keyof Edit]);
      const names = Object.keys(draft.typed).filter((name) => isNew(name) && !(name === "lines" && errors.lines));
      if (names.length === 0) return;
      const edit = editOf(values, names, texts.lines.length > 0 && !errors.lines);
      const expense = await client.receipts.edit
        .mutate({ id: draft.expense.id, version: draft.expense.version, ...edit })
        .catch(() => undefined);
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

    await this.inTurn(draft.key, async ({ key, expense }) => {
      if (!expense) return;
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
    this.change(draft.key, () => ({ isSending: false, isOpen: true }));
    return !this.find(draft.key);
  }

  /** Fetches the drafts that are still being read. */
  async refresh(): Promise<void> {
    await Promise.all(this.drafts.filter(isBeingRead).map((draft) => this.fetchAgain(draft)));
  }

  /** Takes over what was saved, sent or deleted elsewhere. A row that changes meanwhile is newer than the answer. */
  async catchUp(): Promise<void> {
    const before = this.drafts;
    const saved = draftsOf((await client.receipts.list.query(SAVED_DRAFTS)).items);
    const kept = this.drafts.flatMap((draft) => {
      if (!draft.expense || draft.isSending || !before.includes(draft)) return draft;
      const expense = saved.find(({ key }) => key === draft.expense?.id)?.expense;
      return expense ? { ...draft, expense } : [];
    });
    const known = new Set([...before, ...kept].map(({ expense }) => expense?.id));
    // One that is on its way up may be in the answer already.
    const isUploading = kept.some(({ expense }) => !expense);
    this.set([...kept, ...saved.filter(({ key }) => !isUploading && !known.has(key))]);
  }

  remove(key: string): void {
    void this.inTurn(key, async ({ expense }) => {
      if (expense) await client.receipts.deleteDraft.mutate({ id: expense.id });
      this.drop(key);
    });
  }

  private fetchAgain({ key }: Draft): Promise<void> {
    return this.inTurn(key, async ({ expense: known }) => {
      const expense = known && (await client.receipts.get.query({ id: known.id }).catch(() => undefined));
      if (expense) this.change(key, () => ({ expense }));
    });
  }

  private async transfer({ key, upload, expense, pageOf }: Draft): Promise<void> {
    if (!upload || expense) return;
    const file = await fitted(upload.file, this.viewer.maxUploadBytes);
    if (!(file instanceof File)) return this.change(key, () => ({ failure: file }));
    const prepared = { ...upload, file, wasShrunk: upload.wasShrunk ?? file !== upload.file };
    const onProgress = (progress: number) => this.change(key, () => ({ upload: { ...prepared, progress } }));
    onProgress(0);
    const outcome = await sendFile({ file, employeeId: upload.employeeId, idempotencyKey: key, onProgress });
    this.change(key, () => outcome);
    this.save(key);
    if (pageOf && "expense" in outcome) void this.join([pageOf, key]);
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
    this.drafts = drafts;
    if (drafts.some((draft) => !draft.expense && !hasBadFile(draft))) addEventListener("beforeunload", warnOfLeaving);
    else removeEventListener("beforeunload", warnOfLeaving);
    for (const listener of this.listeners) listener();
  }
}
