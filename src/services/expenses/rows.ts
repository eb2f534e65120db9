import { STATUS_WORDS, isEditable } from "@/domain/approvals/status";
import { conflict, forbidden, notFound, invalid } from "@/domain/errors/errors";
import { MAX_FILES } from "@/domain/expenses/limits";
import type { Actor } from "@/domain/people/actor";
import { canChange, canSee } from "@/domain/people/permissions";
import type { Db } from "@/infra/db/client";
import { expenseById, type ExpenseRow } from "@/infra/db/expense-rows";

/** Loads an expense with the access check. One that the actor may not see is reported as not found. */
export async function findVisible(db: Db, actor: Actor, id: string): Promise<ExpenseRow> {
  const row = await expenseById(db, id);
  if (!row || !canSee(actor, row)) throw notFound("expense");
  return row;
}

/** Throws if the caller's version is stale, naming who changed the expense last. */
export async function requireVersion(db: Db, row: ExpenseRow, seen: number | null | undefined): Promise<void> {
  if (seen === undefined || seen === null || seen === row.version) return;
  const last = await db.historyEntry.findFirst({
    where: { subject: "receipt", subjectId: row.id },
    orderBy: { seq: "desc" },
  });
  const state = STATUS_WORDS[row.status].toLowerCase();
  throw conflict(
    "stale",
    `${last?.actorName ?? "Someone"} changed this expense after you opened it. It is now: ${state}.`,
  );
}

export function requireOutsidePayRun(row: ExpenseRow): void {
  if (row.payRunId) throw conflict("in_pay_run", "This expense is in a pay run, so it cannot change.");
  if (row.returnedFrom !== null)
    throw conflict("in_pay_run", "This expense is booked, and waits to be paid again, so it cannot change.");
}

export async function findChangeable(db: Db, actor: Actor, id: string): Promise<ExpenseRow> {
  const row = await findVisible(db, actor, id);
  if (!canChange(actor, row))
    throw forbidden("A manager decides an expense, but does not change it. A comment asks its owner.");
  requireOutsidePayRun(row);
  return row;
}

export async function findEditable(db: Db, actor: Actor, id: string, version?: number | null): Promise<ExpenseRow> {
  const row = await findChangeable(db, actor, id);
  await requireVersion(db, row, version);
  if (!isEditable(row.status))
    throw conflict("not_editable", "An approved expense cannot be edited. Finance can reopen it.");
  return row;
}

export function requireRoom(count: number, field: string): void {
  if (count > MAX_FILES) throw invalid({ [field]: `An expense can have at most ${MAX_FILES} files.` });
}
