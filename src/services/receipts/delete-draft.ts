import type { Actor } from "@/domain/access";
import { conflict } from "@/domain/errors";
import { write } from "@/infra/db/client";
import { removeFile } from "@/infra/files";
import { forgetPreviews } from "@/infra/preview-cache";
import { record } from "../history/record";
import { findVisible, requireOutsidePayRun } from "./rows";

export async function deleteDraft(actor: Actor, id: string): Promise<void> {
  const { storedPath, checksum } = await write(async (tx) => {
    const row = await findVisible(tx, actor, id);
    requireOutsidePayRun(row);
    if (row.submittedAt) throw conflict("not_deletable", "Only a draft that was never sent can be deleted.");
    await tx.receipt.delete({ where: { seq: row.seq } });
    await record(tx, actor, { subject: "receipt", subjectId: id, action: "deleted" });
    return row;
  });
  // After the commit: a crash here leaves a file with no row, never a row with no file.
  await removeFile(storedPath);
  await forgetPreviews(checksum);
}
