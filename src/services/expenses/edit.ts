import type { Actor } from "@/domain/people/actor";
import { CLAIM_FIELDS, type ClaimField } from "@/domain/expenses/claim";
import { applyTyped } from "@/domain/expenses/typed-claim";
import { changesBetween } from "@/domain/history/history";
import type { Edit, Expense } from "@/domain/expenses/expense";
import { claimSnapshot } from "@/domain/history/snapshot";
import { write } from "@/infra/db/client";
import { companyOf } from "../company/settings";
import { record } from "../history/record";
import { suggestCategory } from "../reading/suggest-category";
import { refreshDerived } from "./derived";
import { presentExpense } from "./present";
import { claimOf, fieldsIn, findEditable, saveClaim } from "./rows";

export function editExpense(actor: Actor, id: string, { version, ...typed }: Edit): Promise<Expense> {
  return write(async (tx) => {
    const row = await findEditable(tx, actor, id, version);
    const before = claimOf(row);
    const { home_currency: homeCurrency } = await companyOf(tx);
    const claim = applyTyped(before, typed, { homeCurrency, mayHaveGaps: row.status === "draft" });
    const edited = changesBetween(claimSnapshot(before), claimSnapshot(claim));
    const isEdited = (name: ClaimField) => (name === "amount" ? "amount_cents" : name) in edited;
    // Sending a read value back unchanged confirms it: it stays marked as read, and no later file changes it.
    const readFields = new Set(fieldsIn(row.readFields).filter((name) => !isEdited(name)));
    // A suggested category goes on following the merchant.
    const isSet = (name: ClaimField) => typed[name] !== undefined && !(name === "category" && readFields.has(name));
    const typedFields = CLAIM_FIELDS.filter(
      (name) => fieldsIn(row.typedFields).includes(name) || isSet(name) || isEdited(name),
    );

    if (!row.submittedAt && isEdited("merchant") && !typedFields.includes("category")) {
      const category = await suggestCategory(tx, row.ownerKey, claim.merchant);
      if (category) readFields.add("category");
      claim.category = category ?? claim.category;
    }
    const marks = { typedFields: typedFields.join(" "), readFields: [...readFields].join(" ") };
    const changes = changesBetween(claimSnapshot(before), claimSnapshot(claim));
    if (Object.keys(changes).length === 0) {
      if (marks.typedFields !== row.typedFields) await tx.receipt.update({ where: { id }, data: marks });
      return presentExpense(actor, row);
    }

    await saveClaim(tx, row, claim, marks);
    await record(tx, actor, { subject: "receipt", subjectId: id, action: "edited", changes });
    return presentExpense(actor, await refreshDerived(tx, row.seq));
  });
}
