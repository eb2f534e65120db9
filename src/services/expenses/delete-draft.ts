import { conflict } from "@/domain/errors/errors";
import type { Actor } from "@/domain/people/actor";
import { deleteExpenses } from "../changes/change-expense";
import { record } from "../history/record";
import { writeAndSettle } from "../settle/settle";
import { dropFiles } from "../storage/keep";
import { findChangeable } from "./rows";

export async function deleteDraft(actor: Actor, id: string): Promise<void> {
  const { files } = await writeAndSettle(async (unit) => {
    const row = await findChangeable(unit.tx, actor, id);
    if (row.submittedAt) throw conflict("not_deletable", "Only a draft that was never sent can be deleted.");
    await deleteExpenses(unit, [row]);
    await record(unit.tx, actor, { subject: "receipt", subjectId: id, action: "deleted" });
    return row;
  });
  await dropFiles(files);
}
