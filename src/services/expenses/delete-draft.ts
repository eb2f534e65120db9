import type { Actor } from "@/domain/people/actor";
import { conflict } from "@/domain/errors/errors";
import { write } from "@/infra/db/client";
import { store } from "@/infra/files/store";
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
  // Files go after the commit, so a failure here leaves a file for the sweep, never a row with no file.
  await store
    .get()
    .remove(storedPath)
    .catch(() => undefined);
  await forgetPreviews(checksum);
}
