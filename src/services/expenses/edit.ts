import { z } from "zod";
import { invalid } from "@/domain/errors/errors";
import { CLAIM_FIELDS, type Claim, type ClaimField } from "@/domain/expenses/claim";
import type { Edit, Expense } from "@/domain/expenses/expense";
import { applyTyped, type Rules, type TypedClaim } from "@/domain/expenses/typed-claim";
import { changesBetween } from "@/domain/history/history";
import { claimSnapshot } from "@/domain/history/snapshot";
import { personKey, type Actor } from "@/domain/people/actor";
import { requirePermission } from "@/domain/people/permissions";
import { employeeId, parseInput } from "@/domain/text/fields";
import { claimOf, fieldsIn } from "@/infra/db/claim-columns";
import { write, type Db } from "@/infra/db/client";
import type { ExpenseRow } from "@/infra/db/expense-rows";
import { personByKey } from "@/infra/db/people-queries";
import { workOut } from "../allowances/work-out";
import { suggestCategory } from "../autofill/suggest-category";
import { guardCardMatch } from "../cards/guard";
import { companyOf } from "../company/company";
import { record } from "../history/record";
import { followEdit } from "../routing/route";
import { refreshDerived } from "./derived";
import { presentExpense } from "./present";
import { findEditable, saveClaim } from "./rows";

/** The new owner has to be known, since an unknown id is how an expense goes astray. */
async function ownerAfter(tx: Db, actor: Actor, row: ExpenseRow, typed: unknown) {
  const { employee_id: id } = parseInput(z.object({ employee_id: employeeId.optional() }), { employee_id: typed });
  if (id === undefined || personKey(id) === row.ownerKey) return { ...row.owner, key: row.ownerKey };
  requirePermission(actor, "enter:others_expenses");
  const owner = await personByKey(tx, personKey(id));
  if (!owner) throw invalid({ employee_id: `There is nobody with the id ${id}. An admin can add them.` });
  return owner;
}

/** A tax that was only read goes when the amount is lowered or the currency changes, and never stops an edit. */
function applyEdit(base: Claim, typed: TypedClaim, rules: Rules, isTaxRead: boolean): Claim {
  if (!isTaxRead || typed.tax !== undefined) return applyTyped(base, typed, rules);
  const untaxed = applyTyped({ ...base, tax: null }, typed, rules);
  const stillHolds = untaxed.currency === base.currency && Math.abs(untaxed.amount ?? 0) >= Math.abs(base.amount ?? 0);
  return stillHolds && untaxed.lines.every(({ tax }) => tax === null) ? applyTyped(base, typed, rules) : untaxed;
}

export function editExpense(actor: Actor, id: string, { version, employee_id, ...typed }: Edit): Promise<Expense> {
  return write(async (tx) => {
    const row = await findEditable(tx, actor, id, version);
    const before = claimOf(row);
    const company = await companyOf(tx);
    const owner = await ownerAfter(tx, actor, row, employee_id);
    // A journey that is moved takes its place in its new owner's year.
    const isSending = owner.key !== row.ownerKey && row.submittedAt !== null;
    const worked = await workOut(row.kind, before, typed, { ...row, ownerKey: owner.key, tx, company, isSending });
    const rules = {
      homeCurrency: company.home_currency,
      mayHaveGaps: row.status === "draft",
      hasFile: row.files.length > 0,
    };
    const claim = applyEdit(
      worked,
      typed,
      rules,
      fieldsIn(row.readFields).includes("tax") && !fieldsIn(row.typedFields).includes("tax"),
    );
    const edited = changesBetween(claimSnapshot(before), claimSnapshot(claim));
    const isEdited = (name: ClaimField) => name in edited || `${name}_cents` in edited;
    // Sending a read value back unchanged confirms it: it stays marked as read, and no later file changes it.
    const readFields = new Set(fieldsIn(row.readFields).filter((name) => !isEdited(name)));
    // A suggested category goes on following the merchant.
    const isSet = (name: ClaimField) => typed[name] !== undefined && !(name === "category" && readFields.has(name));
    const typedFields = CLAIM_FIELDS.filter(
      (name) => fieldsIn(row.typedFields).includes(name) || isSet(name) || isEdited(name),
    );

    if (!row.submittedAt && !claim.allowance && isEdited("merchant") && !typedFields.includes("category")) {
      const category = await suggestCategory(tx, row.ownerKey, claim.merchant);
      if (category) readFields.add("category");
      claim.category = category ?? claim.category;
    }
    const marks = { typedFields: typedFields.join(" "), readFields: [...readFields].join(" ") };
    const changes = changesBetween(
      { ...claimSnapshot(before), employee_id: row.owner.employeeId },
      { ...claimSnapshot(claim), employee_id: owner.employeeId },
    );
    if (Object.keys(changes).length === 0) {
      if (marks.typedFields !== row.typedFields) await tx.receipt.update({ where: { id }, data: marks });
      return presentExpense(actor, row);
    }

    await guardCardMatch(tx, actor, row.seq, changes);
    await saveClaim(tx, row, claim, {
      ...marks,
      ...(changes.employee_id && { owner: { connect: { key: owner.key } } }),
    });
    await record(tx, actor, { subject: "receipt", subjectId: id, action: "edited", changes });
    const after = await refreshDerived(tx, row.seq);
    return presentExpense(actor, await followEdit(tx, after, changes, company));
  });
}
