import { fileOf, forgetWaiting, saveFile, saveWaiting, waitingFor, type OutboxEntry } from "@/client/outbox";
import { hasBadFile, pictureUrlOf, type Draft } from "./draft";

/** Saves each row's unsent file and edits to IndexedDB. Writes run in order. */
export class OfflineStore {
  private readonly kept = new Map<string, { json: string; file?: File }>();
  private writes: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly viewerKey: string,
    private readonly onKept: (key: string) => void,
  ) {}

  /** Resolves when all the writes queued so far have succeeded or failed. */
  settled = () => this.writes;

  keep(draft: Draft): void {
    const { key, name, order, pageOf, upload, expense, typed, isToBeSent, isToBeRemoved } = draft;
    const file = expense ? undefined : upload?.file;
    const waiting: OutboxEntry = {
      key,
      viewerKey: this.viewerKey,
      name,
      order,
      pageOf,
      employeeId: upload?.employeeId,
      expenseId: expense?.id,
      typed,
      isToBeSent,
      isToBeRemoved,
    };
    const before = this.kept.get(key);
    const json = JSON.stringify(waiting);
    if (hasBadFile(draft)) return this.forget(key);
    if (before?.json === json && before.file === file) return;
    this.kept.set(key, { json, file });
    this.write(async () => {
      if (file && file !== before?.file) await saveFile(key, file);
      await saveWaiting(waiting);
      if (!draft.isKept) this.onKept(key);
    }, key);
  }

  forget(key: string): void {
    if (this.kept.delete(key)) this.write(() => forgetWaiting(key), key);
  }

  /** Returns the rows that another tab has changed in IndexedDB. A row that it finished or removed has no value. */
  async changedElsewhere(): Promise<[key: string, waiting?: OutboxEntry][]> {
    const writes = this.writes;
    const before = [...this.kept];
    await writes;
    const stored = await waitingFor(this.viewerKey).catch(() => undefined);
    if (!stored || writes !== this.writes) return [];
    return before.flatMap(([key, { json }]): [string, OutboxEntry?][] => {
      const waiting = stored.find((one) => one.key === key);
      return !this.kept.has(key) || JSON.stringify(waiting) === json ? [] : [[key, waiting]];
    });
  }

  /** Loads the outbox from an earlier visit: files still to upload, and unsaved edits to saved drafts. */
  async restore(employeeId: string): Promise<{ uploads: Draft[]; typings: OutboxEntry[] }> {
    const all = (await waitingFor(this.viewerKey).catch(() => [])).filter(({ key }) => !this.kept.has(key));
    const uploads: Draft[] = [];
    for (const waiting of all) {
      const { key, name, order, pageOf, typed, isToBeSent } = waiting;
      const file = waiting.expenseId ? undefined : await fileOf(key);
      this.kept.set(key, { json: JSON.stringify(waiting), file });
      const upload = file && {
        file,
        employeeId: waiting.employeeId ?? employeeId,
        pictureUrl: pictureUrlOf(file),
        progress: 0,
      };
      if (upload) uploads.push({ key, name, order, pageOf, upload, typed, isToBeSent, isKept: true, errors: {} });
    }
    return { uploads: uploads.sort((a, b) => a.order - b.order), typings: all.filter(({ expenseId }) => expenseId) };
  }

  /** If the browser refuses the write, the row is not marked `isKept`, and the page warns the user to leave it open. */
  private write(work: () => Promise<unknown>, key: string): void {
    this.writes = this.writes.then(work).catch(() => this.kept.delete(key));
  }
}
