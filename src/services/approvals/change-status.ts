import { isDecision, planMove, type Move } from "@/domain/approvals/status";
import { isInterested, planStep } from "@/domain/approvals/steps";
import type { Company } from "@/domain/company/company";
import { conflict, invalid, isRefusal, type ErrorBody } from "@/domain/errors/errors";
import { gapsOf, type Claim } from "@/domain/expenses/claim";
import type { Expense, StatusChange } from "@/domain/expenses/expense";
import { applyTyped, contradictionsOf } from "@/domain/expenses/typed-claim";
import { changesBetween } from "@/domain/history/history";
import { claimSnapshot } from "@/domain/history/snapshot";
import { formatMoney } from "@/domain/money/money";
import { labelOf, type Actor } from "@/domain/people/actor";
import { assists, canChange } from "@/domain/people/permissions";
import { claimOf } from "@/infra/db/claim-columns";
import { write, type Db } from "@/infra/db/client";
import { expenseBySeq, type ExpenseRow } from "@/infra/db/expense-rows";
import { placeInYear, workOut } from "../allowances/work-out";
import { companyOf } from "../company/company";
import { refreshDerived } from "../expenses/derived";
import { presentExpense } from "../expenses/present";
import { findVisible, requireOutsidePayRun, requireVersion, saveChange, saveClaim } from "../expenses/rows";
import { record } from "../history/record";
import { queueMail } from "../mail/outbox";
import { rejectionMail } from "../mail/templates";
import { matchExpense } from "../matching/match";
import { withDuties } from "../people/duties";
import { approveIfSure } from "../routing/automatic";
import { checkSecondPerson, overriddenManager, overridesDuplicate } from "./guards";
import { approveAsManager, followMove, stoodInFor } from "./manager-steps";

/** The claim as it is after a move. An allowance is worked out again whenever it starts to count towards its owner's year. */
async function claimAfter(tx: Db, row: ExpenseRow, action: Move, company: Company): Promise<Claim> {
  const claim = claimOf(row);
  const context = { ...row, tx, company, isSending: action === "submitted" };
  const isRevived = row.status === "rejected" && !context.isSending;
  if (!claim.allowance || !(context.isSending || isRevived)) return claim;
  const worked =
    isRevived && claim.allowance.kind === "mileage"
      ? await placeInYear(claim, claim.allowance, claim.currency, context)
      : await workOut(row.kind, claim, {}, context);
  return applyTyped(
    worked,
    {},
    { homeCurrency: company.home_currency, mayHaveGaps: false, hasFile: row.files.length > 0 },
  );
}

/** Every check comes before the first write, so a refusal leaves the transaction as it was. */
async function move(tx: Db, caller: Actor, id: string, change: StatusChange): Promise<Expense> {
  // The caller's duties may have ended since the request began.
  const actor = caller.duties ? await withDuties(tx, caller) : caller;
  const row = await findVisible(tx, actor, id);
  if (change.status !== row.status && canChange(actor, row)) requireOutsidePayRun(row);
  const company = await companyOf(tx);
  const step = planStep(actor, row, change.status, Boolean(change.override && change.notes));
  const action = step ?? planMove(actor, row, change.status, company.allow_self_approval);
  await requireVersion(tx, row, change.version);
  if (!action) return presentExpense(actor, row);
  if (step === "approved") {
    await approveAsManager(tx, actor, row, change.notes || null, company);
    return presentExpense(actor, await expenseBySeq(tx, row.seq));
  }

  const keyMaker = await checkSecondPerson(tx, actor, row, action, company);
  const claim = await claimAfter(tx, row, action, company);
  if (action === "approved" && claim.amount !== row.amount)
    throw conflict(
      "stale",
      `Its owner's other journeys now make this ${formatMoney(claim.amount ?? 0, claim.currency)}. Reopen it first.`,
    );
  // Reading may have filled in an amount below the tax that was typed.
  const gaps = { ...gapsOf(claim, row.files.length > 0), ...contradictionsOf(claim) };
  if (Object.keys(gaps).length > 0) throw invalid(gaps);
  const overrides = action === "approved" && (await overridesDuplicate(tx, row, change));
  // One override covers both, so the graver one is named first.
  const aheadOf = action === "approved" ? await overriddenManager(tx, actor, row, change, company) : null;

  // `notes` is the reviewer's. What an owner says when sending is kept in the history alone.
  const byReviewer = action !== "submitted" && action !== "withdrawn";
  const said = change.notes || null;
  const after = { status: change.status, notes: byReviewer ? said : null };
  const columns = { ...after, submittedAt: row.submittedAt ?? new Date() };
  await (claim.allowance ? saveClaim(tx, row, claim, columns) : saveChange(tx, row, columns));
  const changes = changesBetween(
    { ...claimSnapshot(claimOf(row)), status: row.status, notes: row.notes },
    {
      ...claimSnapshot(claim),
      ...after,
      comment: byReviewer ? null : said,
      override: overrides || null,
      self_approval:
        (isDecision(change.status) && isInterested({ ...actor, makerKeys: keyMaker ? [keyMaker] : [] }, row)) || null,
      key_made_by: keyMaker,
      ahead_of: aheadOf,
      on_behalf_of:
        step === "rejected"
          ? stoodInFor(actor, row)
          : !byReviewer && assists(actor, row.ownerKey)
            ? labelOf(row.owner)
            : null,
    },
  );
  await record(tx, actor, { subject: "receipt", subjectId: id, action, changes });
  // The policy or its age may have changed while it lay as a draft.
  if (action === "submitted" || changes.amount_cents) await refreshDerived(tx, row.seq);
  // A rejected expense is matched with no card line, but one that comes back may be.
  else if (row.status === "rejected") await matchExpense(tx, await expenseBySeq(tx, row.seq));
  let moved = await expenseBySeq(tx, row.seq);
  if (row.approval || company.manager_approval) {
    await followMove(tx, { before: row, after: moved, company }, action, step && actor);
    moved = await expenseBySeq(tx, row.seq);
  }
  const expense = presentExpense(actor, action === "submitted" ? await approveIfSure(tx, moved) : moved);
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
