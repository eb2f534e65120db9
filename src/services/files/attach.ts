import { conflict, invalid } from "@/domain/errors/errors";
import type { Expense } from "@/domain/expenses/expense";
import { MAX_FILES } from "@/domain/expenses/limits";
import { changesBetween } from "@/domain/history/history";
import { filesSnapshot, type RecordedFile } from "@/domain/history/snapshot";
import type { Actor } from "@/domain/people/actor";
import { read, write, type Db } from "@/infra/db/client";
import type { ExpenseRow } from "@/infra/db/expense-rows";
import type { NewFile } from "@/infra/db/file-queries";
import { presentExpense } from "../expenses/present";
import { findChangeable, findEditable, saveChange } from "../expenses/rows";
import { record } from "../history/record";
import type { AcceptedFile } from "../storage/incoming";
import { dropFiles, insertFile, keepFile } from "../storage/keep";
import { afterFilesChanged } from "./changed";
import { fileIn } from "./find";

export function requireRoom(count: number, field: string): void {
  if (count > MAX_FILES) throw invalid({ [field]: `An expense can have at most ${MAX_FILES} files.` });
}

export const nextPosition = ({ files }: ExpenseRow) => (files.at(-1)?.position ?? -1) + 1;

/** Refuses before a file is received, where the expense could not take one anyway. */
export const requireAttachable = (actor: Actor, id: string) => findEditable(read(), actor, id);

async function attach(tx: Db, actor: Actor, row: ExpenseRow, file: NewFile): Promise<ExpenseRow> {
  requireRoom(row.files.length + 1, "file");
  await insertFile(tx, file, row, nextPosition(row));
  await saveChange(tx, row, {});
  const changes = changesBetween(filesSnapshot(row.files), {
    ...filesSnapshot([...row.files, file]),
    file: file.originalFilename,
  });
  await record(tx, actor, { subject: "receipt", subjectId: row.id, action: "file_added", changes });
  return afterFilesChanged(tx, row.seq);
}

/** For a caller that may be retrying, bytes that the expense already has are not added again. */
export function addFile(
  actor: Actor,
  id: string,
  upload: AcceptedFile,
  mayBeRetry = false,
): Promise<{ expense: Expense; isRepeat: boolean }> {
  return keepFile(upload, async (tx, file) => {
    const row = await findEditable(tx, actor, id);
    const isRepeat = mayBeRetry && row.files.some(({ checksum }) => checksum === file.checksum);
    return { expense: presentExpense(actor, isRepeat ? row : await attach(tx, actor, row, file)), isRepeat };
  });
}

export function removalOf<File extends RecordedFile & { id: string }>(expenseId: string, files: File[], removed: File) {
  const changes = changesBetween(
    { ...filesSnapshot(files), file: removed.originalFilename, file_id: removed.id },
    { ...filesSnapshot(files.filter(({ id }) => id !== removed.id)), file: null, file_id: null },
  );
  return { subject: "receipt", subjectId: expenseId, action: "file_removed", changes } as const;
}

export async function removeFile(actor: Actor, id: string, fileId: string): Promise<Expense> {
  const { file, after } = await write(async (tx) => {
    const row = await findChangeable(tx, actor, id);
    const file = fileIn(row, fileId);
    if (row.submittedAt)
      throw conflict("not_deletable", "A file can be removed only from a draft that was never sent.");
    await tx.expenseFile.delete({ where: { id: file.id } });
    await saveChange(tx, row, {});
    await record(tx, actor, removalOf(id, row.files, file));
    return { file, after: await afterFilesChanged(tx, row.seq) };
  });
  await dropFiles([file]);
  return presentExpense(actor, after);
}
