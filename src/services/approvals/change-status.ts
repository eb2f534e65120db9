import type { Actor } from "@/domain/people/actor";
import { gapsOf } from "@/domain/expenses/claim";
import { conflict, invalid, isRefusal, type ErrorBody } from "@/domain/errors/errors";
import { contradictionsOf } from "@/domain/expenses/typed-claim";
import { changesBetween } from "@/domain/history/history";
import type { Expense, StatusChange } from "@/domain/expenses/expense";
import { isDecision, planMove } from "@/domain/approvals/status";
import { write, type Db } from "@/infra/db/client";
import type { ExpenseRow } from "@/infra/db/expense-rows";
import { withSameFile } from "@/infra/db/flag-queries";
import { companyOf } from "../company/settings";
import { refreshDerived } from "../expenses/derived";
import { presentExpense } from "../expenses/present";
import { record } from "../history/record";
import { rejectionMail } from "../mail/templates";
import { queueMail } from "../mail/outbox";
import { claimOf, findVisible, requireOutsidePayRun, requireVersion, saveChange } from "../expenses/rows";

/** Whether this approval overrides the guard against paying one file twice. Throws if it needs to and does not. */
async function overridesDuplicate(tx: Db, row: ExpenseRow, change: StatusChange): Promise<boolean> {
  if ((await withSameFile(tx, row, "approved")).length === 0) return false;
  if (change.override && change.notes) return true;
  throw conflict(
    "duplicate",
    "An expense with the same file is already approved. Approving this one too needs an override and a note.",
  );
}

/** Every check comes before the first write, so a refusal leaves the transaction as it was. */
async function move(tx: Db, actor: Actor, id: string, change: StatusChange): Promise<Expense> {
  const row = await findVisible(tx, actor, id);
  if (change.status !== row.status) requireOutsidePayRun(row);
  const action = planMove(actor, row, change.status, (await companyOf(tx)).allow_self_approval);
  await requireVersion(tx, row, change.version);
  if (!action) return presentExpense(actor, row);

  // Reading may have filled in an amount below the tax that was typed.
  const gaps = { ...gapsOf(claimOf(row)), ...contradictionsOf(claimOf(row)) };
  if (Object.keys(gaps).length > 0) throw invalid(gaps);
  const overrides = action === "approved" && (await overridesDuplicate(tx, row, change));

  // `notes` is the reviewer's. What an owner says when sending is kept in the history alone.
  const byReviewer = action !== "submitted" && action !== "withdrawn";
  const said = change.notes || null;
  const after = { status: change.status, notes: byReviewer ? said : null };
  await saveChange(tx, row, { ...after, submittedAt: row.submittedAt ?? new Date() });
  const changes = changesBetween(
    { status: row.status, notes: row.notes },
    {
      ...after,
      comment: byReviewer ? null : said,
      override: overrides || null,
      self_approval: (isDecision(change.status) && row.ownerKey === actor.key) || null,
    },
  );
  await record(tx, actor, { subject: "receipt", subjectId: id, action, changes });
  // The policy or its age may have changed while it lay as a draft.
  if (action === "submitted") await refreshDerived(tx, row.seq);
  const expense = presentExpense(actor, await findVisible(tx, actor, id));
  if (action === "rejected") {
    const owner = await tx.person.findUnique({ where: { key: row.ownerKey, active: true } });
    if (owner) await queueMail(tx, [rejectionMail(owner, expense, actor.name)]);
  }
  return expense;
}

export const changeStatus = (actor: Actor, id: string, change: StatusChange) =>
  write((tx) => move(tx, actor, id, change));

export type Outcome = { id: string; receipt: Expense } | { id: string; error: ErrorBody };

/** Many changes in one commit. Each stands or falls alone. */
export function changeStatuses(actor: Actor, changes: (StatusChange & { id: string })[]): Promise<Outcome[]> {
  return write(async (tx) => {
    const outcomes: Outcome[] = [];
    for (const { id, ...change } of changes) {
      try {
        outcomes.push({ id, receipt: await move(tx, actor, id, change) });
      } catch (error) {
        if (!isRefusal(error)) throw error;
        outcomes.push({ id, error: error.body });
      }
    }
    return outcomes;
  });
}
