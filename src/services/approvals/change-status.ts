import { payoutOf } from "@/domain/approvals/payout";
import { isDecision, planMove, type Move } from "@/domain/approvals/status";
import { hasConflictOfInterest, planStep } from "@/domain/approvals/steps";
import type { Company } from "@/domain/company/company";
import { conflict, invalid, isRefusal, type ErrorBody } from "@/domain/errors/errors";
import { missingFieldErrors, type Claim } from "@/domain/expenses/claim";
import type { Expense, StatusChange } from "@/domain/expenses/expense";
import { applyTyped, contradictionsOf } from "@/domain/expenses/typed-claim";
import { changesBetween } from "@/domain/history/history";
import { formatMoney } from "@/domain/money/money";
import { labelOf, type Actor } from "@/domain/people/actor";
import { assists, canChange } from "@/domain/people/permissions";
import { claimOf } from "@/infra/db/claim-columns";
import { write, type Db } from "@/infra/db/client";
import type { ExpenseRow } from "@/infra/db/expense-rows";
import { placeInYear, calculateAllowance } from "../allowances/calculate";
import { changeExpense } from "../changes/change-expense";
import type { UnitOfWork } from "../changes/unit-of-work";
import { requireNoGain } from "../company/own-favour";
import { presentExpense } from "../expenses/present";
import { findVisible, requireOutsidePayRun, requireVersion } from "../expenses/rows";
import { markSeen } from "../flags/reviews";
import { withDuties } from "../people/duties";
import { withSettledExpense } from "../settle/settle";
import { checkSecondPerson, overriddenManager, overridesDuplicate } from "./guards";
import { approveAsManager, stoodInFor, decisionsAfter } from "./manager-steps";

/**
 * Returns the claim after a status change. An allowance is recalculated when it is submitted, reopened or leaves
 * "rejected", because the distance that its owner has claimed in that year may have changed.
 */
async function claimAfter(tx: Db, row: ExpenseRow, action: Move, company: Company): Promise<Claim> {
  const claim = claimOf(row);
  const context = { ...row, tx, company, isSending: action === "submitted" };
  const isRevived =
    (row.status === "rejected" && !context.isSending) || (action === "reopened" && row.kind === "mileage");
  if (!claim.allowance || !(context.isSending || isRevived)) return claim;
  const recalculated =
    isRevived && claim.allowance.kind === "mileage"
      ? await placeInYear(claim, claim.allowance, claim.currency, context)
      : await calculateAllowance(row.kind, claim, {}, context);
  return applyTyped(
    recalculated,
    {},
    { homeCurrency: company.home_currency, mayHaveGaps: false, hasFile: row.files.length > 0 },
  );
}

/** All checks run before the first write, so a refusal leaves the transaction unchanged. */
async function move(unit: UnitOfWork, actor: Actor, id: string, change: StatusChange): Promise<ExpenseRow> {
  const { tx } = unit;
  const row = await findVisible(tx, actor, id);
  if (change.status !== row.status && canChange(actor, row)) requireOutsidePayRun(row);
  const company = await unit.company();
  const step = planStep(actor, row, change.status, Boolean(change.override && change.notes));
  const action = step ?? planMove(actor, row, change.status, company.allow_self_approval);
  await requireVersion(tx, row, change.version);
  if (!action) return row;
  if (step === "approved") {
    const decided = await approveAsManager(unit, actor, row, change.notes || null);
    await markSeen(unit, actor, row, change.seen_flags);
    return decided;
  }

  if (row.status === "approved" && payoutOf(row) < 0)
    await requireNoGain(tx, actor, [row.ownerKey], "reopen what you owe");
  const keyMaker = await checkSecondPerson(tx, actor, row, action, company);
  const claim = await claimAfter(tx, row, action, company);
  if (action === "approved" && claim.amount !== row.amount)
    throw conflict(
      "stale",
      `Its owner's other journeys now make this ${formatMoney(claim.amount ?? 0, claim.currency)}. Reopen it first.`,
    );
  // OCR may have filled in an amount that is lower than the typed tax.
  const gaps = { ...missingFieldErrors(claim, row.files.length > 0), ...contradictionsOf(claim) };
  if (Object.keys(gaps).length > 0) throw invalid(gaps);
  const overrides = action === "approved" && (await overridesDuplicate(tx, row, change));
  // One override covers both checks, so the more serious one, the duplicate, is reported first.
  const aheadOf = action === "approved" ? await overriddenManager(tx, actor, row, change, company) : null;

  // `notes` belongs to the reviewer. An owner's note on submitting is stored only in the history.
  const byReviewer = action !== "submitted" && action !== "withdrawn";
  const note = change.notes || null;
  const isSelfApproval =
    isDecision(change.status) && hasConflictOfInterest({ ...actor, makerKeys: keyMaker ? [keyMaker] : [] }, row);
  const assisted = !byReviewer && assists(actor, row.ownerKey) ? labelOf(row.owner) : null;
  const details = {
    comment: byReviewer ? null : note,
    override: overrides || null,
    self_approval: isSelfApproval || null,
    key_made_by: keyMaker,
    ahead_of: aheadOf,
    on_behalf_of: step === "rejected" ? stoodInFor(actor, row) : assisted,
  };
  const moved = await changeExpense(unit, actor, row, {
    action,
    claim,
    status: change.status,
    notes: byReviewer ? note : null,
    approval: byReviewer ? decisionsAfter(row, action, step && actor) : undefined,
    details: changesBetween({}, details),
  });
  if (action === "approved") await markSeen(unit, actor, row, change.seen_flags);
  return moved;
}

async function moveAndPresent(tx: Db, caller: Actor, id: string, change: StatusChange): Promise<Expense> {
  // The caller may have stopped being a manager, stand-in or assistant since the request began.
  const actor = caller.duties ? await withDuties(tx, caller) : caller;
  return presentExpense(actor, await withSettledExpense(tx, (unit) => move(unit, actor, id, change)));
}

export const changeStatus = (actor: Actor, id: string, change: StatusChange) =>
  write((tx) => moveAndPresent(tx, actor, id, change));

export type Outcome = { id: string; receipt: Expense } | { id: string; error: ErrorBody };

/** Applies many status changes in one transaction. If one is refused, the others still go through. */
export function changeStatuses(actor: Actor, changes: (StatusChange & { id: string })[]): Promise<Outcome[]> {
  return write(async (tx) => {
    const outcomes: Outcome[] = [];
    for (const { id, ...change } of changes) {
      try {
        outcomes.push({ id, receipt: await moveAndPresent(tx, actor, id, change) });
      } catch (error) {
        if (!isRefusal(error)) throw error;
        outcomes.push({ id, error: error.body });
      }
    }
    return outcomes;
  });
}
