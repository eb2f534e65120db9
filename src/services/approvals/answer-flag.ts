import { hasConflictOfInterest } from "@/domain/approvals/steps";
import { forbidden, conflict } from "@/domain/errors/errors";
import type { FlagAnswer, Expense } from "@/domain/expenses/expense";
import { changesBetween } from "@/domain/history/history";
import { flagMessage } from "@/domain/objections/messages";
import { isOpen } from "@/domain/objections/objection";
import type { Actor } from "@/domain/people/actor";
import { can, actsFor, seesFlag, seesCardLines } from "@/domain/people/permissions";
import { write } from "@/infra/db/client";
import { expenseBySeq, type ExpenseRow } from "@/infra/db/expense-rows";
import type { FlagRow } from "@/infra/db/flag-queries";
import { UnitOfWork } from "../changes/unit-of-work";
import { presentExpense } from "../expenses/present";
import { findVisible } from "../expenses/rows";
import { markAnswered } from "../flags/reviews";
import { record } from "../history/record";
import { withDuties } from "../people/duties";
import { inUnitOfWork } from "../settle/settle";
import { checkSecondPerson } from "./guards";

/** An answer clears the way for a payment, so whoever may not approve the expense may not give one. */
async function requireImpartial(unit: UnitOfWork, actor: Actor, row: ExpenseRow, { other }: FlagRow): Promise<void> {
  const company = await unit.company();
  const gains = [row, other ?? row].some((expense) => hasConflictOfInterest(actor, expense));
  if (gains && !(can(actor, "decide:expenses") && company.allow_self_approval))
    throw forbidden("You cannot answer a flag about your own expense. Ask a colleague in finance.", "self_approval");
  await checkSecondPerson(unit.tx, actor, row, "approved", company);
}

async function answer(unit: UnitOfWork, actor: Actor, id: string, { flag_id, note }: FlagAnswer): Promise<number> {
  const row = await findVisible(unit.tx, actor, id);
  if (!can(actor, "decide:expenses") && !actsFor(actor).includes(row.approval?.waitingKey ?? ""))
    throw forbidden("Only finance, or the manager whose turn it is, can answer a flag.");
  const flag = row.flags.find((one) => String(one.id) === flag_id && isOpen(one) && seesFlag(actor, one));
  if (!flag)
    throw conflict("stale", "This flag has been answered, or the facts have changed. Look at the expense again.");
  await requireImpartial(unit, actor, row, flag);
  await markAnswered(unit, flag);
  const entryOn = (subjectId: string, otherId?: string) =>
    ({
      subject: "receipt",
      subjectId,
      action: "flag_answered",
      changes: changesBetween(
        {},
        { flag: flagMessage(flag.detail, seesCardLines(actor, row)), comment: note, receipt_id: otherId },
      ),
    }) as const;
  await record(unit.tx, actor, entryOn(id, flag.other?.id), ...(flag.other ? [entryOn(flag.other.id, id)] : []));
  return row.seq;
}

/** Records why a flag is no reason to object. It changes neither the status nor the version, so it works in a run too. */
export function answerFlag(caller: Actor, id: string, given: FlagAnswer): Promise<Expense> {
  return write(async (tx) => {
    const actor = caller.duties ? await withDuties(tx, caller) : caller;
    const seq = await inUnitOfWork(tx, (unit) => answer(unit, actor, id, given));
    return presentExpense(actor, await expenseBySeq(tx, seq));
  });
}
