import type { Move } from "@/domain/approvals/status";
import { withDecision, withoutLastDecision } from "@/domain/approvals/steps";
import type { Company } from "@/domain/company/company";
import { isRefusal } from "@/domain/errors/errors";
import { changesBetween } from "@/domain/history/history";
import { SYSTEM, labelOf, type Actor } from "@/domain/people/actor";
import { actsFor, can } from "@/domain/people/permissions";
import { blankApproval, type Approval } from "@/infra/db/approval-queries";
import type { Db } from "@/infra/db/client";
import type { ExpenseRow } from "@/infra/db/expense-rows";
import { changeExpense } from "../changes/change-expense";
import type { UnitOfWork } from "../changes/unit-of-work";
import { asActor } from "../people/rows";
import { nextManager, withStepsDue } from "../routing/route";
import { checkSecondPerson, overridesDuplicate } from "./guards";

/** If the actor is a stand-in, returns the history label of the manager they are deciding for. */
export function stoodInFor(actor: Actor, { approval }: ExpenseRow): string | null {
  const { waitingKey, waitingId: employeeId, waitingName: name } = approval ?? {};
  return waitingKey !== actor.key && employeeId && name ? labelOf({ name, employeeId }) : null;
}

/** Returns an approving manager, if any, who is also in finance and passes finance's checks. */
async function approverInFinance(tx: Db, actor: Actor, row: ExpenseRow, company: Company): Promise<Actor | undefined> {
  const first = await tx.person.findUnique({ where: { key: row.approval?.firstBy ?? actor.key, active: true } });
  for (const one of [actor, ...(first && first.key !== actor.key ? [asActor(first)] : [])]) {
    if (!can(one, "decide:expenses")) continue;
    try {
      await checkSecondPerson(tx, one, row, "approved", company);
      await overridesDuplicate(tx, row, { status: "approved" });
      return one;
    } catch (error) {
      if (!isRefusal(error)) throw error;
    }
  }
}

/** One approval covers every consecutive step that the same person may decide, including finance's. */
export async function approveAsManager(
  unit: UnitOfWork,
  actor: Actor,
  row: ExpenseRow,
  note: string | null,
): Promise<ExpenseRow> {
  const { tx } = unit;
  const company = await unit.company();
  let approval = await withStepsDue(tx, row, row.approval ?? blankApproval(), company);
  let next = await nextManager(tx, row.ownerKey, approval);
  while (next && actsFor(actor).includes(next.key)) {
    approval = withDecision(approval, next.key, actor.key);
    next = await nextManager(tx, row.ownerKey, approval);
  }
  const finance = next ? undefined : await approverInFinance(tx, actor, row, company);
  const details = changesBetween({}, { comment: note, on_behalf_of: stoodInFor(actor, row) });
  if (finance === actor)
    return changeExpense(unit, actor, row, { action: "approved", status: "approved", approval, details });
  const decided = await changeExpense(unit, actor, row, { action: "manager_approved", approval, details });
  if (!finance) return decided;
  const label = labelOf({ name: finance.name, employeeId: finance.employeeId ?? "" });
  const byFinance = changesBetween({}, { approved_by: label });
  return changeExpense(unit, SYSTEM, decided, { action: "approved", status: "approved", details: byFinance });
}

/** Returns the managers' decisions after a reviewer's other actions, or undefined if they do not change. */
export function decisionsAfter({ approval }: ExpenseRow, action: Move, manager: Actor | null): Approval | undefined {
  if (!approval) return undefined;
  if (manager && action === "rejected")
    return withDecision(approval, approval.waitingKey ?? manager.key, manager.key, true);
  return manager || approval.isRejected ? withoutLastDecision(approval) : undefined;
}
