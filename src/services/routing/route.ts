// Keeps each expense in review with the one whose turn it is.
import { isDeepStrictEqual } from "node:util";
import { stepsFor, dueManager, UNDECIDED } from "@/domain/approvals/steps";
import type { Company } from "@/domain/company/company";
import { keysWith } from "@/domain/expenses/fields";
import { valueForApproval } from "@/domain/expenses/home-value";
import { fromDecimal } from "@/domain/money/typed-amount";
import { labelOf } from "@/domain/people/actor";
import { superiorsOf, blankApproval, saveApproval, type Approval } from "@/infra/db/approval-queries";
import { claimOf } from "@/infra/db/claim-columns";
import type { Db } from "@/infra/db/client";
import type { ExpenseRow } from "@/infra/db/expense-rows";
import { rateFinder, type RateFinder } from "@/infra/db/rate-queries";
import { touches, type Changed, type Fact, type Loaded } from "../changes/facts";
import type { UnitOfWork } from "../changes/unit-of-work";

export const RESTARTS_APPROVAL: Fact[] = [...keysWith("restartsApproval"), "owner", "files"];

/** All of an expense in the home currency, or null where there is no rate. */
export async function valueOf(row: ExpenseRow, home: string, findRate: RateFinder): Promise<number | null> {
  return valueForApproval(claimOf(row), await findRate(row.currency, row.expenseDate), home);
}

async function stepsNeeded(row: ExpenseRow, secondAbove: string | null, home: string, findRate: RateFinder) {
  if (secondAbove === null) return stepsFor(null, null);
  return stepsFor(await valueOf(row, home, findRate), fromDecimal(secondAbove, home) ?? 0);
}

/** An approval with the steps that today's rates call for. A recheck may not have reached the expense yet. */
export async function withStepsDue(
  db: Db,
  row: ExpenseRow,
  approval: Approval,
  { home_currency: home }: Company,
): Promise<Approval> {
  if (approval.steps === 0) return approval;
  return { ...approval, steps: await stepsNeeded(row, approval.secondAbove, home, rateFinder(db, home)) };
}

/** The manager whose turn it is with these steps. */
export async function nextManager(db: Db, ownerKey: string, approval: Approval) {
  const people = await superiorsOf(db, [ownerKey, approval.firstKey ?? ownerKey]);
  const key = dueManager(ownerKey, approval, people);
  if (key === null) return null;
  const { employeeId = key, name = key } = people.get(key) ?? {};
  return { key, employeeId, name, label: labelOf({ employeeId, name }) };
}

function restarts(changed: Loaded): boolean {
  const { actions = [], before } = changed;
  // An automatic approval has had no manager.
  const leavesAutomatic = Boolean(before?.approval?.autoMonth) && touches(changed, ["status"]);
  const isSentOrWithdrawn = actions.some((action) => action === "submitted" || action === "withdrawn");
  return isSentOrWithdrawn || leavesAutomatic || touches(changed, RESTARTS_APPROVAL);
}

/** How many managers an expense needs, and which of their decisions still stand. Null where it needs no row. */
async function approvalFor(changed: Loaded, company: Company, findRate: RateFinder): Promise<Approval | null> {
  const { row, before } = changed;
  const { home_currency: home, second_manager_above: threshold } = company;
  const isOn = company.manager_approval && row.status !== "draft";
  const stepsWith = (secondAbove: string | null) => stepsNeeded(row, secondAbove, home, findRate);
  const restarted = async (): Promise<Approval> => ({
    ...(row.approval ?? blankApproval()),
    ...UNDECIDED,
    ...{ steps: isOn ? await stepsWith(threshold) : 0, secondAbove: threshold },
    ...{ since: new Date(), autoMonth: null, autoAmount: null },
  });
  if (restarts(changed)) return isOn || row.approval ? restarted() : null;
  if (!row.approval || (!before && row.status !== "pending_review")) return row.approval;

  // Another date gives a foreign expense another rate.
  const isRevalued = touches(changed, ["expenseDate"]) && row.currency !== home;
  const isReopened = touches(changed, ["status"]) && row.status === "pending_review";
  const secondAbove = isRevalued || isReopened ? threshold : row.approval.secondAbove;
  const steps = isOn && row.approval.steps > 0 ? await stepsWith(secondAbove) : 0;
  if (isRevalued && steps > row.approval.steps) return restarted();
  return {
    ...row.approval,
    steps,
    secondAbove,
    ...(touches(changed, ["status", "decisions"]) && { since: new Date() }),
  };
}

export async function routeExpenses(unit: UnitOfWork, { expenses }: Changed): Promise<void> {
  const company = await unit.company();
  const findRate = rateFinder(unit.tx, company.home_currency);
  const routed = [];
  for (const changed of await unit.withRows(expenses)) {
    const approval = await approvalFor(changed, company, findRate);
    const { row } = changed;
    if (approval) routed.push({ row, approval, waits: row.status === "pending_review" && approval.steps > 0 });
  }
  const keys = routed.flatMap(({ row, approval, waits }) => (waits ? (approval.firstKey ?? row.ownerKey) : []));
  const people = await superiorsOf(unit.tx, [...new Set(keys)]);
  for (const { row, approval, waits } of routed) {
    const waitingKey = waits ? dueManager(row.ownerKey, approval, people) : null;
    const manager = people.get(waitingKey ?? "");
    const next = {
      ...approval,
      ...{ waitingKey, waitingId: manager?.employeeId ?? null, waitingName: manager?.name ?? null },
      since: waitingKey === approval.waitingKey ? approval.since : new Date(),
    };
    if (isDeepStrictEqual(next, row.approval)) continue;
    await saveApproval(unit.tx, row.seq, next);
    unit.remember({ ...row, approval: next });
  }
}
