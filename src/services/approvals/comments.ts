import type { Expense } from "@/domain/expenses/expense";
import { changesBetween, type HistoryEntry } from "@/domain/history/history";
import { keyOfRecorded, type Actor } from "@/domain/people/actor";
import { canSee, isSender } from "@/domain/people/permissions";
import { write, type Db } from "@/infra/db/client";
import type { ExpenseRow } from "@/infra/db/expense-rows";
import { presentExpense } from "../expenses/present";
import { findVisible } from "../expenses/rows";
import { historyRow, record } from "../history/record";
import { queueMail } from "../mail/outbox";
import { commentMail } from "../mail/templates";
import { withDuties } from "../people/duties";
import { asActor } from "../people/rows";
import { financePeople, loadStandIns } from "./reviewers";

/**
 * Returns who is notified of a comment: the owner, the assistant, and anyone who has commented or rejected before. A
 * submitter's comment on a pending expense also goes to the manager it waits for or, with no manager, to finance unless
 * a reviewer has already written.
 */
async function recipientsOf(tx: Db, actor: Actor, row: ExpenseRow): Promise<string[]> {
  const where = { subjectId: row.id, action: { in: ["commented", "rejected"] } };
  const writers = (await tx.historyEntry.findMany({ where, select: { actor: true } })).map((entry) =>
    keyOfRecorded(entry.actor),
  );
  const senders = [row.ownerKey, row.approval?.assistantKey ?? row.ownerKey];
  if (!isSender(actor, row) || row.status !== "pending_review") return [...senders, ...writers];
  const managerKey = row.approval?.waitingKey;
  if (managerKey) return [...senders, ...writers, ...(await loadStandIns(tx))(managerKey)];
  const isAnswer = writers.some((key) => !senders.includes(key));
  return [...senders, ...writers, ...(isAnswer ? [] : (await financePeople(tx)).map(({ key }) => key))];
}

async function notifyRecipients(tx: Db, actor: Actor, row: ExpenseRow, expense: Expense, text: string): Promise<void> {
  const keys = (await recipientsOf(tx, actor, row)).filter((key) => key !== actor.key);
  for (const person of await tx.person.findMany({ where: { key: { in: keys }, active: true } })) {
    const reader = await withDuties(tx, asActor(person));
    if (canSee(reader, row))
      await queueMail(tx, [commentMail(person, expense, actor.name, text, isSender(reader, row))]);
  }
}

/** A comment changes neither the status nor the version. */
export function addComment(actor: Actor, id: string, text: string): Promise<HistoryEntry> {
  return write(async (tx) => {
    const row = await findVisible(tx, actor, id);
    const changes = changesBetween({}, { comment: text });
    const event = { subject: "receipt", subjectId: id, action: "commented", changes, at: new Date() } as const;
    await notifyRecipients(tx, actor, row, presentExpense(actor, row), text);
    await record(tx, actor, event);
    return {
      at: event.at.toISOString(),
      actor: historyRow(actor, event).actor,
      actor_name: actor.name,
      action: event.action,
      changes,
    };
  });
}
