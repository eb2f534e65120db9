// The app keeps running during a backup, so a draft or file that is deleted after the snapshot cannot be copied.
import Database from "better-sqlite3";
import { SYSTEM } from "@/domain/people/actor";
import { read } from "@/infra/db/client";
import type { NewFile } from "@/infra/db/file-queries";
import { removalOf } from "../files/attach";
import { chained, type Unchained } from "../history/chain";
import { historyRow } from "../history/record";
import { countExpenses, type Damage } from "./folder";

function appendEntry(db: Database.Database, entry: Unchained): void {
  const { rows, end } = chained([entry], String(db.prepare(`SELECT "historyEnd" FROM "Company"`).pluck().get()));
  const row = { ...rows[0], at: entry.at.getTime() };
  const columns = Object.keys(row).filter((name) => name !== "seq");
  db.prepare(`INSERT INTO "HistoryEntry" ("${columns.join('", "')}") VALUES (@${columns.join(", @")})`).run(row);
  db.prepare(`UPDATE "Company" SET "historyEnd" = ?`).run(end);
}

/** Replays a later deletion on the snapshot. Returns false if no deletion explains the problem with the file. */
async function replayRemoval(db: Database.Database, { id, fileId }: Damage): Promise<boolean> {
  // Deleting a draft never deletes its raw mail, so this is real damage.
  if (await read().receivedMail.findUnique({ where: { digest: id } })) return false;
  const draft = db
    .prepare<[string], { seq: number; submittedAt: number | null }>(`SELECT * FROM "Receipt" WHERE "id" = ?`)
    .get(id);
  // The draft was already removed from the snapshot, for another of its files.
  if (!draft) return true;
  if (draft.submittedAt !== null || (await read().expenseFile.findUnique({ where: { id: fileId } }))) return false;

  const deletion = await read().historyEntry.findFirst({ where: { subjectId: id, action: "deleted" } });
  if (deletion) {
    db.prepare(`DELETE FROM "Receipt" WHERE "seq" = ?`).run(draft.seq);
    appendEntry(db, deletion);
    return true;
  }
  const files = db
    .prepare<[number], NewFile>(`SELECT * FROM "ExpenseFile" WHERE "receiptSeq" = ? ORDER BY "position"`)
    .all(draft.seq);
  const removed = files.find((file) => file.id === fileId);
  if (!removed) return false;
  db.prepare(`DELETE FROM "ExpenseFile" WHERE "id" = ?`).run(fileId);
  db.prepare(`UPDATE "Receipt" SET "version" = "version" + 1 WHERE "seq" = ?`).run(draft.seq);
  appendEntry(db, historyRow(SYSTEM, removalOf(id, files, removed)));
  return true;
}

/** Returns the damage that no deletion explains, and the number of expenses left in the snapshot. */
export async function replayRemovals(snapshotFile: string, missing: Damage[]) {
  const db = new Database(snapshotFile);
  try {
    const damaged: Damage[] = [];
    for (const one of missing) if (!(await replayRemoval(db, one))) damaged.push(one);
    return { damaged, receipts: countExpenses(db) };
  } finally {
    db.close();
  }
}
