import type { Expense } from "@/domain/expenses/expense";
import type { HistoryEntry } from "@/domain/history/history";
import { keyOfRecorded, type Actor } from "@/domain/people/actor";
import { seesPayment, can, seesCardLines } from "@/domain/people/permissions";
import { read } from "@/infra/db/client";
import type { ExpenseRow } from "@/infra/db/expense-rows";
import { presentEntry } from "../history/record";
import { without } from "../history/rewrite";
import { presentExpense } from "./present";
import { findVisible } from "./rows";

export async function getExpense(actor: Actor, id: string): Promise<Expense> {
  return presentExpense(actor, await findVisible(read(), actor, id));
}

/**
 * Converts a pay run's history entry for one expense's history. The run's totals would reveal other people's claims.
 */
function runEntryForExpense(entry: HistoryEntry, runId: string, paidTo?: string): HistoryEntry[] {
  if (entry.action === "returned") {
    const { employee_id: payee, notes } = entry.changes;
    return payee?.to === paidTo ? [{ ...entry, action: "payment_returned", changes: notes ? { notes } : {} }] : [];
  }
  if (entry.action === "paid") return [{ ...entry, changes: { paid_at: { from: null, to: entry.at } } }];
  if (entry.action === "created")
    return [{ ...entry, action: "added_to_pay_run", changes: { pay_run_id: { from: null, to: runId } } }];
  return entry.action === "cancelled"
    ? [{ ...entry, action: "pay_run_cancelled", changes: { pay_run_id: { from: runId, to: null } } }]
    : [];
}

/** Takes out what would tell of a colleague's card, mail or expense. */
function withoutColleagues(entries: HistoryEntry[], actor: Actor, expense: ExpenseRow): HistoryEntry[] {
  // The former owner's line is unmatched after the move, so theirs is all up to the new owner's first match.
  const moved = entries.findLastIndex(({ action, changes }) => action === "edited" && changes.employee_id);
  const rematched = entries.findIndex(({ action }, place) => place > moved && action === "card_matched");
  const isFormerOwners = (place: number) => moved >= 0 && (rematched < 0 || place < rematched);
  return entries.flatMap((entry, place) => {
    if (entry.action === "flag_answered" && keyOfRecorded(entry.actor) !== actor.key) return [];
    const hidden = isFormerOwners(place)
      ? ["card_line", "mail_from"]
      : seesCardLines(actor, expense)
        ? []
        : ["card_line"];
    return { ...entry, changes: without(entry.changes, hidden) };
  });
}

export async function getHistory(actor: Actor, id: string): Promise<HistoryEntry[]> {
  const expense = await findVisible(read(), actor, id);
  const { seq, owner, returnedFrom } = expense;
  const ofExpense = { where: { receiptSeq: seq }, select: { run: { select: { id: true } } } };
  const lines = [...(await read().payLine.findMany(ofExpense)), ...(await read().booking.findMany(ofExpense))];
  const rows = await read().historyEntry.findMany({
    where: { subjectId: { in: [id, ...(seesPayment(actor, expense) ? lines : []).map(({ run }) => run.id)] } },
  });
  const entries = rows
    .sort((a, b) => a.seq - b.seq)
    .flatMap((row) =>
      row.subject === "pay_run"
        ? runEntryForExpense(presentEntry(row), row.subjectId, returnedFrom === null ? undefined : owner.employeeId)
        : row.subject === "receipt"
          ? [presentEntry(row)]
          : [],
    );
  return can(actor, "see:sent_expenses") ? entries : withoutColleagues(entries, actor, expense);
}
