import { conflict } from "@/domain/errors/errors";
import type { Expense } from "@/domain/expenses/expense";
import { changesBetween } from "@/domain/history/history";
import { filesSnapshot, type RecordedFile } from "@/domain/history/snapshot";
import type { Actor } from "@/domain/people/actor";
import { read, write } from "@/infra/db/client";
import type { ExpenseRow } from "@/infra/db/expense-rows";
import type { NewFile } from "@/infra/db/file-queries";
import { changeExpense } from "../changes/change-expense";
import type { UnitOfWork } from "../changes/unit-of-work";
import { presentExpense } from "../expenses/present";
import { findChangeable, findEditable, requireRoom } from "../expenses/rows";
import { withSettledExpense } from "../settle/settle";
import type { AcceptedFile } from "../storage/incoming";
import { dropFiles, storeFile } from "../storage/keep";
import { fileIn } from "./find";

/** Lets a route refuse an upload before receiving it, if the expense cannot be edited. */
export const requireAttachable = (actor: Actor, id: string) => findEditable(read(), actor, id);

function attach(unit: UnitOfWork, actor: Actor, row: ExpenseRow, file: NewFile): Promise<ExpenseRow> {
  requireRoom(row.files.length + 1, "file");
  const details = changesBetween({}, { file: file.originalFilename });
  return changeExpense(unit, actor, row, { action: "file_added", files: [...row.files, file], details });
}

/** With `mayBeRetry`, a file whose checksum the expense already has is not added again. */
export function addFile(
  actor: Actor,
  id: string,
  upload: AcceptedFile,
  mayBeRetry = false,
): Promise<{ expense: Expense; isRepeat: boolean }> {
  return storeFile(upload, async (tx, file) => {
    const row = await findEditable(tx, actor, id);
    const isRepeat = mayBeRetry && row.files.some(({ checksum }) => checksum === file.checksum);
    const after = isRepeat ? row : await withSettledExpense(tx, (unit) => attach(unit, actor, row, file));
    return { expense: presentExpense(actor, after), isRepeat };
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
    const files = row.files.filter((one) => one !== file);
    const change = { action: "file_removed", files, details: removalOf(id, row.files, file).changes } as const;
    return { file, after: await withSettledExpense(tx, (unit) => changeExpense(unit, actor, row, change)) };
  });
  await dropFiles([file]);
  return presentExpense(actor, after);
}
