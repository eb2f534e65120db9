import { client, refusalOf } from "@/client/trpc";
import { blankTexts, checkTexts, textsOf, type ClaimTexts } from "@/components/claim-texts";
import type { ReadField } from "@/domain/expenses/claim";
import type { Expense } from "@/domain/expenses/expense";
import { sizeInWords } from "@/domain/text/text";
import type { Viewer } from "@/domain/people/viewer";
import { SAVED_DRAFTS, cardsOf, hasBadFile, isBeingRead, type Draft } from "./draft";
import { sendFile } from "./send-file";
import { shrink } from "./shrink";

const UPLOADS_AT_ONCE = 3;

// `randomUUID` is missing on plain HTTP.
const newKey = () => crypto.getRandomValues(new Uint32Array(4)).join("-");

const warnOfLeaving = (event: Event) => event.preventDefault();

/** The upload page's state. Each card's requests run in order, and no card waits for another's failure. */
export class Drafts {
  private drafts: Draft[];
  private readonly listeners = new Set<() => void>();
  private readonly work = new Map<string, Promise<unknown>>();
  private readonly lanes: Promise<unknown>[] = Array.from({ length: UPLOADS_AT_ONCE }, () => Promise.resolve());

  constructor(
    saved: Expense[],
    private readonly viewer: Viewer,
    private readonly locale: string,
  ) {
    this.drafts = cardsOf(saved);
  }

  readonly all = () => this.drafts;

  readonly subscribe = (listener: () => void) => {
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  };

  texts({ expense, typed }: Draft): ClaimTexts {
    return { ...(expense ? textsOf(expense, this.locale) : blankTexts(this.viewer.homeCurrency)), ...typed };
  }

  add(files: File[], employeeId: string): void {
    const added = files.map((file): Draft => {
      const pictureUrl = /^image\/(jpeg|png|webp)$/.test(file.type) ? URL.createObjectURL(file) : undefined;
      return {
        key: newKey(),
        filename: file.name,
        upload: { file, employeeId, pictureUrl, progress: 0 },
        typed: {},
        errors: {},
      };
    });
    this.set([...added, ...this.drafts]);
    for (const { key } of added) this.upload(key);
  }

  upload(key: string): void {
    this.change(key, () => ({ failure: undefined }));
    const lane = this.lanes.shift();
    this.lanes.push(this.inTurn(key, (draft) => Promise.resolve(lane).then(() => this.transfer(draft))));
  }

  type(key: string, name: ReadField, text: string): void {
    this.change(key, ({ typed, errors }) => ({
      typed: { ...typed, [name]: text },
      errors: Object.fromEntries(Object.entries(errors).filter(([field]) => field !== name)),
    }));
  }

  /** Stores what was typed, so that it outlives the page. A failure here shows up when the draft is sent. */
  save(key: string): void {
    void this.inTurn(key, async (draft) => {
      if (!draft.expense) return;
      const { values } = checkTexts(this.texts(draft), this.locale);
      const stored = checkTexts(textsOf(draft.expense, this.locale), this.locale).values;
      const names = (Object.keys(draft.typed) as ReadField[]).filter((name) => values[name] !== stored[name]);
      if (names.length === 0) return;
      const edit = Object.fromEntries(names.map((name) => [name, values[name]]));
      const expense = await client.receipts.edit
        .mutate({ id: draft.expense.id, version: draft.expense.version, ...edit })
        .catch(() => undefined);
      if (expense) this.change(key, () => ({ expense }));
    });
  }

  /** Sends exactly what the card shows now. True if it went. */
  async send(draft: Draft): Promise<boolean> {
    const { values, errors } = checkTexts(this.texts(draft), this.locale);
    const isReady = Object.keys(errors).length === 0;
    this.change(draft.key, () => ({ errors, isSending: isReady }));
    if (!isReady) return false;
    if (!draft.expense && draft.failure) this.upload(draft.key);

    await this.inTurn(draft.key, async ({ key, expense }) => {
      if (!expense) return;
      const edited = await client.receipts.edit.mutate({ id: expense.id, version: expense.version, ...values });
      this.change(key, () => ({ expense: edited }));
      await client.receipts.setStatus.mutate({ id: edited.id, version: edited.version, status: "pending_review" });
      this.drop(key);
    });
    if (this.find(draft.key)?.failure?.code === "stale") await this.fetchAgain(draft);
    this.change(draft.key, () => ({ isSending: false }));
    return !this.find(draft.key);
  }

  /** Fetches the drafts that are still being read. */
  async refresh(): Promise<void> {
    await Promise.all(this.drafts.filter(isBeingRead).map((draft) => this.fetchAgain(draft)));
  }

  /** Takes over what was saved, sent or deleted elsewhere. A card that changes meanwhile is newer than the answer. */
  async catchUp(): Promise<void> {
    const before = this.drafts;
    const saved = cardsOf((await client.receipts.list.query(SAVED_DRAFTS)).items);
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

  private async transfer({ key, upload, expense }: Draft): Promise<void> {
    if (!upload || expense) return;
    const limit = this.viewer.maxUploadBytes;
    const file = upload.file.size > limit ? await shrink(upload.file, limit) : upload.file;
    if (!file) {
      const detail = `This file has ${sizeInWords(upload.file.size)}, over the limit of ${sizeInWords(limit)}, and cannot be made smaller here. Take a photo or a screenshot of it instead.`;
      return this.change(key, () => ({ failure: { code: "too_large", detail, fields: {} } }));
    }
    const prepared = { ...upload, file, wasShrunk: upload.wasShrunk ?? file !== upload.file };
    const onProgress = (progress: number) => this.change(key, () => ({ upload: { ...prepared, progress } }));
    onProgress(0);
    const outcome = await sendFile({ file, employeeId: upload.employeeId, idempotencyKey: key, onProgress });
    this.change(key, () => outcome);
    this.save(key);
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
