import { isTakenBack } from "@/domain/approvals/status";
import { zoneOf } from "@/domain/company/company";
import { retentionCutoff } from "@/domain/company/retention";
import { addDays, dayIn } from "@/domain/dates/calendar";
import { owedOf } from "@/domain/expenses/lines";
import { changesBetween } from "@/domain/history/history";
import { OPERATOR } from "@/domain/people/actor";
import { cardLines } from "@/infra/db/card-queries";
import { read, type Db } from "@/infra/db/client";
import { compact, isQuickToCompact } from "@/infra/db/compact";
import { expensesBySeq, type ExpenseRow } from "@/infra/db/expense-rows";
import { SLICE, inSlices, slicesOf } from "@/infra/slices";
import { companyOf } from "../company/company";
import { record } from "../history/record";
import { removeHistoryOf } from "../history/rewrite";
import { requireVerified } from "../verify/verify";
import { removeOldAdjustments } from "./adjustments";
import { namedLeavers, removeLeaversNames } from "./names";
import { writeThenPause } from "./pace";
import {
  EXPENSES_AT_ONCE,
  finishRemovals,
  removeCardLines,
  removeExpenses,
  removeFormerDrafts,
  removeUnusedMail,
} from "./remove";

/** Returns the start of a day in a time zone. It steps by 15 minutes, since zone offsets are multiples of that. */
function startOf(day: string, zone: string): Date {
  let instant = new Date(addDays(day, -1));
  while (dayIn(instant, zone) < day) instant = new Date(instant.getTime() + 900_000);
  return instant;
}

/** Returns those of the expenses that were fully paid, or last rejected or taken back, before `end`. */
async function dueAmong(db: Db, seqs: number[], end: Date): Promise<ExpenseRow[]> {
  const rows = await expensesBySeq(db, seqs);
  const isDropped = (row: ExpenseRow) => row.status === "rejected" || isTakenBack(row);
  const droppedLater = await db.historyEntry
    .findMany({
      where: { subjectId: { in: rows.filter(isDropped).map(({ id }) => id) } },
      select: { subjectId: true, action: true, at: true },
    })
    .then((entries) => entries.filter(({ action, at }) => ["rejected", "withdrawn"].includes(action) && at >= end));
  const isPaid = (part: ExpenseRow["payLine"]) => Boolean(part?.paidAt && part.paidAt < end);
  return rows.filter((row) => {
    const { id, status, paidBy, payLine, booking, lines } = row;
    if (isDropped(row)) return !droppedLater.some(({ subjectId }) => subjectId === id);
    if (status !== "approved") return false;
    // A company-paid expense is booked, and any personal part of it is settled separately.
    const isSettled = paidBy === "company" && !payLine && owedOf(lines, paidBy) === 0;
    return (paidBy === "employee" || isPaid(booking)) && (isSettled || isPaid(payLine));
  });
}

async function* dueExpenses(end: Date): AsyncIterable<ExpenseRow[]> {
  const runs = await read().payRun.findMany({ where: { status: "paid", paidAt: { lt: end } }, select: { id: true } });
  const dropped = [{ status: "rejected" }, { status: "draft", submittedAt: { not: null } }] as const;
  for (const where of [...runs.map(({ id }) => ({ payRunId: id })), ...dropped]) {
    const all = await read().receipt.findMany({ where, select: { seq: true } });
    for await (const some of inSlices(
      all.map(({ seq }) => seq).sort((a, b) => a - b),
      EXPENSES_AT_ONCE,
    )) {
      const due = await dueAmong(read(), some, end);
      if (due.length > 0) yield due;
    }
  }
}

/** Deletes old card lines that have no remaining expense, then the statements that have no lines left. */
async function removeOldCardLines(before: string): Promise<void> {
  const where = { date: { lt: before }, matches: { none: {} } };
  for await (const lines of slicesOf(() => read().cardLine.findMany({ where, select: { id: true }, take: SLICE })))
    if (lines.length > 0)
      await writeThenPause((_, unit) =>
        removeCardLines(
          unit,
          lines.map(({ id }) => id),
        ),
      );
  for (const { id } of await read().statement.findMany({ where: { state: "done", entries: { none: {} } } }))
    await writeThenPause((tx) =>
      tx.statement.delete({ where: { id } }).then(() => removeHistoryOf(tx, "statement", [id])),
    );
}

/** Removes everything past the retention period. Without `isForReal` it is a dry run that only counts. */
export async function purge(isForReal: boolean, now = new Date()) {
  const company = await companyOf(read());
  if (company.retention_years === null)
    throw new Error("Nothing is purged until retention_years is set, under Policy in /admin or with PATCH /settings.");
  const before = retentionCutoff(dayIn(now, zoneOf(company)), company.retention_years, company.financial_year_start);
  const end = startOf(before, zoneOf(company));
  if (isForReal) await requireVerified();

  const result = { before, expenses: 0, files: 0, names: (await namedLeavers()).map(({ employeeId }) => employeeId) };
  for await (const due of dueExpenses(end)) {
    const gone = !isForReal
      ? due
      : await writeThenPause(async (tx, unit) => {
          // Check again inside the transaction: an expense may have been reopened.
          const stillDue = await dueAmong(
            tx,
            due.map(({ seq }) => seq),
            end,
          );
          const seqs = stillDue.map(({ seq }) => seq);
          const lines = (await cardLines(tx, seqs)).filter(({ expenses }) =>
            expenses.every(({ seq }) => seqs.includes(seq)),
          );
          await removeCardLines(
            unit,
            lines.map(({ id }) => id),
          );
          await removeExpenses(unit, stillDue);
          const changes = changesBetween({}, { expenses: stillDue.length, before });
          await record(tx, OPERATOR, { subject: "company", subjectId: "company", action: "purged", changes });
          return stillDue;
        });
    result.expenses += gone.length;
    result.files += gone.flatMap(({ files }) => files).length;
  }
  if (!isForReal) return result;

  await removeOldAdjustments(end);
  await removeOldCardLines(before);
  await removeFormerDrafts((_, endedAt) => endedAt < end);
  await removeUnusedMail({ receivedAt: { lt: end } });
  await finishRemovals();
  result.names = await removeLeaversNames();
  if (result.names.length > 0 || isQuickToCompact()) await compact();
  return result;
}
