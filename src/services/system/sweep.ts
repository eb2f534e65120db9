import path from "node:path";
import { addMonths, monthOf, utcDay } from "@/domain/dates/calendar";
import type { HistoryEntry } from "@/domain/history/history";
import { read } from "@/infra/db/client";
import { diskStore } from "@/infra/files/disk";
import { INCOMING, isAbandoned } from "@/infra/files/incoming";
import { store, type StoredFile } from "@/infra/files/store";
import { log } from "@/infra/log";
import { settings } from "@/infra/settings";
import { inSlices } from "@/infra/slices";
import { presentEntry } from "../history/record";

/** Far longer than any request may take, so that a file whose row is about to commit is never touched. */
const GRACE_MS = 30 * 60_000;
const ORPHANS = ".orphans";
const STORED_FILE_NAME = /\/[0-9a-f]{32}\.[a-z]+$/;

const idOf = (file: StoredFile) => path.parse(file.path).name;

async function withoutRows(files: StoredFile[]): Promise<StoredFile[]> {
  const unknown: StoredFile[] = [];
  for await (const some of inSlices(files)) {
    const rows = await read().expenseFile.findMany({ where: { id: { in: some.map(idOf) } }, select: { id: true } });
    const known = new Set(rows.map(({ id }) => id));
    unknown.push(...some.filter((file) => !known.has(idOf(file))));
  }
  return unknown;
}

async function sweepMonth(month: string, isLeftOver: (file: StoredFile) => boolean): Promise<void> {
  const folder = month.replace("-", "/");
  const files: StoredFile[] = [];
  for await (const file of store.get().list(folder)) if (STORED_FILE_NAME.test(file.path)) files.push(file);
  const unknown = await withoutRows(files);
  if (unknown.length > files.length / 2) {
    return log().warn(
      { folder },
      "most files in this folder have no expense, so none is swept; is this the right database?",
    );
  }
  for (const file of unknown.filter(isLeftOver)) {
    const history = await read().historyEntry.findMany({ where: { subjectId: idOf(file) } });
    const isRemoval = ({ action, changes }: HistoryEntry) =>
      action === "deleted" || (action === "file_removed" && changes.file_id?.from === idOf(file));
    if (history.map(presentEntry).some(isRemoval)) await store.get().remove(file.path);
    // A file with history is left in place: it belongs to an expense whose row has gone missing.
    else if (history.length === 0) await store.get().move(file.path, `${ORPHANS}/${file.path}`);
    log().info({ storedPath: file.path, entries: history.length }, "a file has no expense");
  }
}

/** Deletes partial uploads, and moves complete files that a crash left without a row to the orphans folder. */
export async function sweep(now = Date.now()): Promise<void> {
  const isOld = ({ writtenAt }: StoredFile) => now - writtenAt.getTime() > GRACE_MS;
  const local = diskStore(settings().UPLOAD_DIR);
  for await (const file of local.list(INCOMING)) if (isOld(file) || isAbandoned(file)) await local.remove(file.path);

  const last = await read().receipt.findFirst({ orderBy: { seq: "desc" }, select: { createdAt: true } });
  if (!last) return;
  const { createdAt: installedAt } = await read().company.findFirstOrThrow();
  // A file older than this database cannot be one of its orphans.
  const isLeftOver = (file: StoredFile) => isOld(file) && file.writtenAt > installedAt;
  const thisMonth = monthOf(utcDay(new Date()));
  for (const month of new Set([thisMonth, addMonths(thisMonth, -1), monthOf(utcDay(last.createdAt))]))
    await sweepMonth(month, isLeftOver);
}
