import type { Move } from "@/domain/approvals/status";
import { withDecision, withoutLastDecision } from "@/domain/approvals/steps";
import type { Company } from "@/domain/company/company";
import { isRefusal } from "@/domain/errors/errors";
import { changesBetween } from "@/domain/history/history";
import { SYSTEM, labelOf, type Actor } from "@/domain/people/actor";
import { actsFor, can } from "@/domain/people/permissions";
import type { Db } from "@/infra/db/client";
import { expenseBySeq, type ExpenseRow } from "@/infra/db/expense-rows";
import { saveChange } from "../expenses/rows";
import { record } from "../history/record";
import { asActor } from "../people/rows";
import { blankApproval, nextManager, route, startSteps } from "../routing/route";
import { checkSecondPerson, overridesDuplicate } from "./guards";

/** The manager whom a stand-in decides this expense for, as the history names them. */
export function stoodInFor(actor: Actor, { approval }: ExpenseRow): string | null {
  const { waitingKey, waitingId: employeeId, waitingName: name } = approval ?? {};
  return waitingKey !== actor.key && employeeId && name ? labelOf({ name, employeeId }) : null;
}

/** Of those who approved as managers, one in finance whose approval passes finance's guards too. */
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

/** One approval counts for each step that the same person stands in, finance's included. */
export async function approveAsManager(
  tx: Db,
  actor: Actor,
  row: ExpenseRow,
  note: string | null,
  company: Company,
): Promise<void> {
  let approval = row.approval ?? blankApproval();
  let next = await nextManager(tx, row.ownerKey, approval);
  while (next && actsFor(actor).includes(next.key)) {
    approval = withDecision(approval, next.key, actor.key);
    next = await nextManager(tx, row.ownerKey, approval);
  }
  const finance = next ? undefined : await approverInFinance(tx, actor, row, company);
  const subject = { subject: "receipt", subjectId: row.id } as const;
  const said = { comment: note, on_behalf_of: stoodInFor(actor, row) };
  if (finance !== actor) {
    await saveChange(tx, row, {});
    await record(tx, actor, { ...subject, action: "manager_approved", changes: changesBetween({}, said) });
  }
  if (finance) {
    await saveChange(tx, await expenseBySeq(tx, row.seq), { status: "approved" });
    const how =
      finance === actor ? said : { approved_by: labelOf({ name: finance.name, employeeId: finance.employeeId ?? "" }) };
    const changes = changesBetween({ status: row.status }, { status: "approved", ...how });
    await record(tx, finance === actor ? actor : SYSTEM, { ...subject, action: "approved", changes });
  }
  await route(tx, { ...row, status: finance ? "approved" : row.status }, approval);
}

/** Brings the steps in line with any other move. `before` is the expense as it was, and `after` as the move left it. */
export async function followMove(
  tx: Db,
  { before, after, company }: { before: ExpenseRow; after: ExpenseRow; company: Company },
  action: Move,
  manager: Actor | null,
): Promise<void> {
  const { approval } = before;
  // An automatic approval has had no manager, and an allowance that is worked out again is another amount.
  const startsAnew =
    action === "submitted" || action === "withdrawn" || approval?.autoMonth || after.amount !== before.amount;
  if (startsAnew) return void (await startSteps(tx, after, company));
  if (!approval) return;
  if (manager && action === "rejected")
    return void (await route(tx, after, withDecision(approval, approval.waitingKey ?? manager.key, manager.key, true)));
  const steps = manager || approval.isRejected ? withoutLastDecision(approval) : approval;
  await route(tx, after, company.manager_approval ? steps : { ...steps, steps: 0 });
}
