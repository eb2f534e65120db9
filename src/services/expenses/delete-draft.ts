import { conflict } from "@/domain/errors/errors";
import type { Actor } from "@/domain/people/actor";
import { write } from "@/infra/db/client";
import { record } from "../history/record";
import { dropFiles } from "../storage/keep";
import { findChangeable } from "./rows";

export async function deleteDraft(actor: Actor, id: string): Promise<void> {
  const { files } = await write(async (tx) => {
    const row = await findChangeable(tx, actor, id);
    if (row.submittedAt) throw conflict("not_deletable", "Only a draft that was never sent can be deleted.");
    await tx.receipt.delete({ where: { seq: row.seq } });
    await record(tx, actor, { subject: "receipt", subjectId: id, action: "deleted" });
    return row;
  });
  await dropFiles(files);
}
