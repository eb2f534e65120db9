import { forbidden } from "@/domain/errors/errors";
import type { Changes } from "@/domain/history/history";
import type { Actor } from "@/domain/people/actor";
import { can } from "@/domain/people/permissions";
import { linesOfExpenses } from "@/infra/db/card-queries";
import type { Db } from "@/infra/db/client";
import { unlink } from "../matching/link";

/** Keeps an edit from turning what the card paid into a claim. An expense that is moved leaves its owner's line. */
export async function guardCardMatch(tx: Db, actor: Actor, seq: number, changes: Changes): Promise<void> {
  // A personal refund is owed to its owner, so turning a purchase into one would be a claim too.
  const isClaimed = changes.paid_by?.to === "employee" || changes.refund !== undefined;
  const lines = isClaimed || changes.employee_id ? await linesOfExpenses(tx, [seq]) : [];
  if (lines.length > 0 && isClaimed && !can(actor, "manage:cards"))
    throw forbidden("A line of your company card belongs to this expense. Ask finance to undo that match first.");
  if (changes.employee_id)
    await unlink(
      tx,
      actor,
      lines.map((line) => ({ ...line, draftBefore: null })),
    );
}
