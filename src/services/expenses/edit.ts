import { z } from "zod";
import { invalid, forbidden } from "@/domain/errors/errors";
import type { Claim } from "@/domain/expenses/claim";
import type { Edit, Expense } from "@/domain/expenses/expense";
import { CLAIM_FIELDS, FIELDS, type ClaimField } from "@/domain/expenses/fields";
import { applyTyped, type Rules, type TypedClaim } from "@/domain/expenses/typed-claim";
import { changesBetween } from "@/domain/history/history";
import { claimSnapshot } from "@/domain/history/snapshot";
import { personKey, type Actor } from "@/domain/people/actor";
import { requirePermission, can } from "@/domain/people/permissions";
import { employeeId, parseInput } from "@/domain/text/fields";
import { cardLines } from "@/infra/db/card-queries";
import { claimOf, fieldsIn } from "@/infra/db/claim-columns";
import { write, type Db } from "@/infra/db/client";
import type { ExpenseRow } from "@/infra/db/expense-rows";
import { personByKey } from "@/infra/db/people-queries";
import { calculateAllowance } from "../allowances/calculate";
import { suggestCategory } from "../autofill/suggest-category";
import { changeExpense } from "../changes/change-expense";
import type { UnitOfWork } from "../changes/unit-of-work";
import { requireNoGain } from "../company/own-favour";
import { withSettledExpense } from "../settle/settle";
import { presentExpense } from "./present";
import { findEditable } from "./rows";

/** The new owner must already exist, or a mistyped id would move the expense to a person nobody knows. */
async function ownerAfter(tx: Db, actor: Actor, row: ExpenseRow, typed: unknown) {
  const { employee_id: id } = parseInput(z.object({ employee_id: employeeId.optional() }), { employee_id: typed });
  if (id === undefined || personKey(id) === row.ownerKey)
    return { ...row.owner, key: row.ownerKey, managerKey: row.managerKey };
  requirePermission(actor, "enter:others_expenses");
  const owner = await personByKey(tx, personKey(id));
  if (!owner) throw invalid({ employee_id: `There is nobody with the id ${id}. An admin can add them.` });
  // The new owner may be repaid for it. The old one is rid of a debt, or of a purchase on their card.
  const isBurden = row.paidBy === "company" || row.isRefund;
  if (row.submittedAt)
    await requireNoGain(tx, actor, [owner.key, isBurden ? row.ownerKey : null], "move an expense in your own favour");
  return owner;
}

/**
 * A tax that was read, not typed, is dropped if the amount falls or the currency changes, so it never blocks an edit.
 */
function applyEdit(base: Claim, typed: TypedClaim, rules: Rules, isTaxRead: boolean): Claim {
  if (!isTaxRead || typed.tax !== undefined) return applyTyped(base, typed, rules);
  const untaxed = applyTyped({ ...base, tax: null }, typed, rules);
  const stillHolds = untaxed.currency === base.currency && Math.abs(untaxed.amount ?? 0) >= Math.abs(base.amount ?? 0);
  return stillHolds && untaxed.lines.every(({ tax }) => tax === null) ? applyTyped(base, typed, rules) : untaxed;
}

/** Stops an edit from turning a company card purchase into a claim for reimbursement. */
async function requireCardUnclaimed(db: Db, actor: Actor, row: ExpenseRow, claim: Claim): Promise<void> {
  // A personal refund is owed to the employee, so turning a purchase into a refund would be a claim too.
  const isClaimed = (claim.paidBy === "employee" && row.paidBy === "company") || claim.isRefund !== row.isRefund;
  if (!isClaimed || (await cardLines(db, [row.seq])).length === 0) return;
  if (!can(actor, "manage:cards"))
    throw forbidden("A line of your company card belongs to this expense. Ask finance to undo that match first.");
  await requireNoGain(db, actor, [row.ownerKey], "make what your own card paid into a claim");
}

async function edit(unit: UnitOfWork, actor: Actor, id: string, { version, employee_id, ...typed }: Edit) {
  const { tx } = unit;
  const row = await findEditable(tx, actor, id, version);
  const before = claimOf(row);
  const company = await unit.company();
  const owner = await ownerAfter(tx, actor, row, employee_id);
  // A reassigned journey counts as newly submitted in its new owner's mileage year.
  const isSending = owner.key !== row.ownerKey && row.submittedAt !== null;
  const recalculated = await calculateAllowance(row.kind, before, typed, {
    ...row,
    ownerKey: owner.key,
    tx,
    company,
    isSending,
  });
  const rules = {
    homeCurrency: company.home_currency,
    mayHaveGaps: row.status === "draft",
    hasFile: row.files.length > 0,
  };
  const isTaxRead = fieldsIn(row.readFields).includes("tax") && !fieldsIn(row.typedFields).includes("tax");
  const claim = applyEdit(recalculated, typed, rules, isTaxRead);
  await requireCardUnclaimed(tx, actor, row, claim);

  const edited = changesBetween(claimSnapshot(before), claimSnapshot(claim));
  const isEdited = (name: ClaimField) =>
    Object.values(FIELDS).some((one) => one.name === name && one.answerName in edited);
  // Sending a read value back unchanged confirms it: it stays marked as read, and no later file overwrites it.
  const readFields = new Set(fieldsIn(row.readFields).filter((name) => !isEdited(name)));
  // A suggested category does not count as typed, so it still updates when the merchant changes.
  const isSet = (name: ClaimField) => typed[name] !== undefined && !(name === "category" && readFields.has(name));
  const typedFields = CLAIM_FIELDS.filter(
    (name) => fieldsIn(row.typedFields).includes(name) || isSet(name) || isEdited(name),
  );
  if (!row.submittedAt && !claim.allowance && isEdited("merchant") && !typedFields.includes("category")) {
    const category = await suggestCategory(tx, row.ownerKey, claim.merchant);
    if (category) readFields.add("category");
    claim.category = category ?? claim.category;
  }
  return changeExpense(unit, actor, row, { action: "edited", claim, owner, typedFields, readFields: [...readFields] });
}

export async function editExpense(actor: Actor, id: string, change: Edit): Promise<Expense> {
  return presentExpense(actor, await write((tx) => withSettledExpense(tx, (unit) => edit(unit, actor, id, change))));
}
