import { refusalOf } from "@/client/trpc";
import { textsOf, blankTexts, checkTexts, editOf, type FormContext, type ClaimTexts } from "@/components/claim-texts";
import type { Expense, Edit } from "@/domain/expenses/expense";
import type { Viewer } from "@/domain/people/viewer";
import { draftsOf, draftOf, hasBadFile, type Draft } from "./draft";
import { OfflineStore } from "./offline-store";

const warnOfLeaving = (event: Event) => event.preventDefault();

/**
 * The state of the upload page's rows. Each row has its own request queue, so one failure does not block the others.
 */
export class DraftStore {
  readonly context: FormContext;
  readonly offline: OfflineStore;
  private drafts: Draft[];
  private readonly listeners = new Set<() => void>();
  private readonly work = new Map<string, Promise<unknown>>();

  constructor(
    saved: Expense[],
    readonly viewer: Viewer,
    locale: string,
  ) {
    this.context = { locale, homeCurrency: viewer.homeCurrency };
    this.drafts = draftsOf(saved);
    this.offline = new OfflineStore(viewer.key, (key) => this.change(key, () => ({ isKept: true })));
  }

  readonly all = () => this.drafts;

  readonly subscribe = (listener: () => void) => {
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  };

  find(key: string): Draft | undefined {
    return this.drafts.find((draft) => draft.key === key);
  }

  /** Returns a row's additional pages that have not been uploaded yet, in order. */
  pagesOf(key: string): Draft[] {
    const names = [key, this.find(key)?.expense?.id];
    return this.drafts.filter(({ pageOf }) => pageOf && names.includes(pageOf)).sort((a, b) => a.order - b.order);
  }

  texts({ expense, typed }: Draft): ClaimTexts {
    return { ...(expense ? textsOf(expense, this.context) : blankTexts(this.viewer.homeCurrency)), ...typed };
  }

  /** Returns the typed values of a saved draft that differ from the server's copy, if any. */
  unsavedEdit(draft: Draft): Edit | undefined {
    if (!draft.expense || Object.keys(draft.typed).length === 0) return undefined;
    const texts = this.texts(draft);
    const { values, errors } = checkTexts(texts, this.context);
    const stored = checkTexts(textsOf(draft.expense, this.context), this.context).values;
    const isNew = (name: string) =>
      JSON.stringify(values[name as keyof Edit]) !== JSON.stringify(stored[name as keyof Edit]);
    const names = Object.keys(draft.typed).filter((name) => isNew(name) && !(name === "lines" && errors.lines));
    return names.length === 0 ? undefined : editOf(values, names, texts.lines.length > 0 && !errors.lines);
  }

  /** Adds a draft that was created without a file. */
  adopt(expense: Expense): void {
    this.set([{ ...draftOf(expense), isOpen: true }, ...this.drafts.filter(({ key }) => key !== expense.id)]);
  }

  setOpen(key: string, isOpen: boolean): void {
    this.change(key, () => ({ isOpen }));
  }

  type(key: string, change: Partial<ClaimTexts>): void {
    this.change(key, ({ typed, errors }) => ({
      typed: { ...typed, ...change },
      errors: Object.fromEntries(Object.entries(errors).filter(([field]) => !(field in change))),
      isOpen: true,
      // Typing cancels a queued send, because the user is still editing.
      isToBeSent: false,
    }));
  }

  change(key: string, change: (draft: Draft) => Partial<Draft>): void {
    this.set(this.drafts.map((draft) => (draft.key === key ? { ...draft, ...change(draft) } : draft)));
  }

  drop(key: string): void {
    URL.revokeObjectURL(this.find(key)?.upload?.pictureUrl ?? "");
    this.set(this.drafts.filter((draft) => draft.key !== key));
  }

  set(drafts: Draft[]): void {
    const before = new Set(this.drafts);
    const now = new Set(drafts.map(({ key }) => key));
    this.drafts = drafts;
    for (const { key } of before) if (!now.has(key)) this.offline.forget(key);
    for (const draft of drafts.filter((one) => !before.has(one))) {
      if (!draft.expense || draft.isToBeSent || draft.isToBeRemoved || this.unsavedEdit(draft))
        this.offline.keep(draft);
      else this.offline.forget(draft.key);
    }
    if (drafts.some((draft) => !draft.expense && !draft.isKept && !hasBadFile(draft)))
      addEventListener("beforeunload", warnOfLeaving);
    else removeEventListener("beforeunload", warnOfLeaving);
    for (const listener of this.listeners) listener();
  }

  inTurn(key: string, task: (draft: Draft) => Promise<void>): Promise<void> {
    const done = this.idle(key)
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

  /** Resolves when all the requests queued so far for this row have finished. */
  idle(key: string): Promise<unknown> {
    return Promise.resolve(this.work.get(key));
  }
}
