// Keeps each expense in review with the one whose turn it is.
import { UNDECIDED, dueManager, restartsSteps, stepsFor } from "@/domain/approvals/steps";
import type { Company } from "@/domain/company/company";
import { chargedRate, homeValue } from "@/domain/expenses/home-value";
import type { Changes } from "@/domain/history/history";
import { fromDecimal } from "@/domain/money/typed-amount";
import { labelOf } from "@/domain/people/actor";
import {
  saveApproval,
  setWaiting,
  superiorsOf,
  unfinishedSteps,
  type Approval,
  type ApprovalRow,
} from "@/infra/db/approval-queries";
import { claimOf } from "@/infra/db/claim-columns";
import type { Db } from "@/infra/db/client";
import type { ExpenseRow } from "@/infra/db/expense-rows";
import { rateFinder } from "@/infra/db/rate-queries";
import { companyOf } from "../company/company";

export const blankApproval = (): Approval => ({
  ...UNDECIDED,
  steps: 0,
  since: new Date(),
  assistantKey: null,
  isSampled: false,
  autoMonth: null,
  autoAmount: null,
});

/** All of an expense in the home currency, or null where there is no rate. */
export async function valueOf(db: Db, row: ExpenseRow, home: string): Promise<number | null> {
  const claim = claimOf(row);
  const rate = chargedRate(claim, home) ?? (await rateFinder(db, home)(claim.currency, claim.expenseDate));
  return (rate && homeValue(claim, [], home, rate)?.business) ?? null;
}

/** The manager whose turn it is with these steps. */
export async function nextManager(db: Db, ownerKey: string, approval: Approval) {
  const people = await superiorsOf(db, [ownerKey, approval.firstKey ?? ownerKey]);
  const key = dueManager(ownerKey, approval, people);
  if (key === null) return null;
  const { employeeId = key, name = key } = people.get(key) ?? {};
  return { key, employeeId, name, label: labelOf({ employeeId, name }) };
}

/** Stores the steps of an expense, which is as it is after the change. */
export async function route(
  tx: Db,
  row: Pick<ExpenseRow, "seq" | "ownerKey" | "status">,
  approval: Approval,
): Promise<ApprovalRow> {
  const waits = row.status === "pending_review" && approval.steps > 0;
  const next = waits ? await nextManager(tx, row.ownerKey, approval) : null;
  const routed = { ...approval, waitingKey: next?.key ?? null, since: new Date() };
  await saveApproval(tx, row.seq, routed);
  return { ...routed, waitingId: next?.employeeId ?? null, waitingName: next?.name ?? null };
}

async function stepsNeeded(db: Db, row: ExpenseRow, { second_manager_above: above, home_currency: home }: Company) {
  const second = above === null ? null : (fromDecimal(above, home) ?? 0);
  return stepsFor(second === null ? null : await valueOf(db, row, home), second);
}

/** Starts the steps again after an edit that calls for it. Another date gives a foreign expense another rate, and may need a second manager. */
export async function followEdit(tx: Db, row: ExpenseRow, changes: Changes, company: Company): Promise<ExpenseRow> {
  const isRevalued = changes.expense_date && row.currency !== company.home_currency && row.approval?.steps === 1;
  const isOutgrown = isRevalued && (await stepsNeeded(tx, row, company)) > 1;
  return restartsSteps(changes) || isOutgrown ? startSteps(tx, row, company) : row;
}

/** Begins the steps anew, as after a sending or a change. Gives the row as it then is. */
export async function startSteps(tx: Db, row: ExpenseRow, company: Company): Promise<ExpenseRow> {
  const isOn = company.manager_approval && row.status !== "draft";
  if (!isOn && !row.approval) return row;
  const steps = isOn ? await stepsNeeded(tx, row, company) : 0;
  const approval = await route(tx, row, {
    ...(row.approval ?? blankApproval()),
    ...UNDECIDED,
    steps,
    autoMonth: null,
    autoAmount: null,
  });
  return { ...row, approval };
}

/** Hands on what waits, after a change to who manages whom or to who can sign in. */
export async function reroute(tx: Db): Promise<void> {
  if (!(await companyOf(tx)).manager_approval) return;
  const people = await superiorsOf(tx);
  const moved = (await unfinishedSteps(tx)).flatMap((one) => {
    const waitingKey = dueManager(one.ownerKey, one, people);
    return waitingKey === one.waitingKey ? [] : { seq: one.seq, waitingKey };
  });
  await setWaiting(tx, moved);
}
