import type { Actor } from "@/domain/people/actor";
import { CLAIM_FIELDS, applyTyped, type ClaimField } from "@/domain/expenses/claim";
import { conflict } from "@/domain/errors/errors";
import { changesBetween } from "@/domain/history/history";
import type { Edit, Expense } from "@/domain/expenses/expense";
import { isEditable } from "@/domain/approvals/status";
import { claimSnapshot } from "@/domain/history/snapshot";
import { write } from "@/infra/db/client";
import { refreshFlags } from "../flags/refresh";
import { record } from "../history/record";
import { suggestCategory } from "../reading/suggest-category";
import {
  claimColumns,
  claimOf,
  fieldsIn,
  findVisible,
  presentExpense,
  requireOutsidePayRun,
  requireVersion,
  saveChange,
  searchText,
} from "./rows";

export function editExpense(actor: Actor, id: string, { version, ...typed }: Edit): Promise<Expense> {
  return write(async (tx) => {
    const row = await findVisible(tx, actor, id);
    requireOutsidePayRun(row);
    await requireVersion(tx, row, version);
    if (!isEditable(row.status))
      throw conflict("not_editable", "An approved expense cannot be edited. Finance can reopen it.");

    const before = claimOf(row);
    const claim = applyTyped(before, typed, row.status !== "draft");
    const edited = changesBetween(claimSnapshot(before), claimSnapshot(claim));
    const isEdited = (name: ClaimField) => (name === "amount" ? "amount_cents" : name) in edited;
    // Sending a read value back unchanged confirms it, and it stays marked as read.
    const readFields = new Set(fieldsIn(row.readFields).filter((name) => !isEdited(name)));
    const typedFields = CLAIM_FIELDS.filter(
      (name) => fieldsIn(row.typedFields).includes(name) || (typed[name] !== undefined && !readFields.has(name)),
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

    const reading = await tx.reading.findUnique({ where: { seq: row.seq }, select: { text: true } });
    await saveChange(tx, row, {
      ...claimColumns(claim),
      ...marks,
      text: { update: { folded: searchText(claim, reading?.text) } },
    });
    await record(tx, actor, { subject: "receipt", subjectId: id, action: "edited", changes });
    await refreshFlags(tx, row.seq);
    return presentExpense(actor, await findVisible(tx, actor, id));
  });
}
