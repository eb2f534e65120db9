import { conflict, invalid } from "@/domain/errors/errors";
import type { Claim, ClaimField } from "@/domain/expenses/claim";
import type { Expense, Join } from "@/domain/expenses/expense";
import { applyTyped, asTyped, type TypedClaim } from "@/domain/expenses/typed-claim";
import { isBlank } from "@/domain/expenses/typed-fields";
import { changesBetween } from "@/domain/history/history";
import { claimSnapshot, filesSnapshot } from "@/domain/history/snapshot";
import type { Actor } from "@/domain/people/actor";
import { claimOf, fieldsIn } from "@/infra/db/claim-columns";
import { write } from "@/infra/db/client";
import type { ExpenseRow } from "@/infra/db/expense-rows";
import { companyOf } from "../company/company";
import { nextPosition, requireRoom } from "../files/attach";
import { afterFilesChanged } from "../files/changed";
import { record } from "../history/record";
import { presentExpense } from "./present";
import { findEditable, findVisible, saveClaim } from "./rows";

function requireJoinable(target: ExpenseRow, drafts: ExpenseRow[]): void {
  if ([target, ...drafts].some(({ submittedAt }) => submittedAt))
    throw conflict("not_editable", "Only drafts that were never sent can be joined.");
  if (drafts.some(({ seq }) => seq === target.seq))
    throw invalid({ receipt_ids: "A draft cannot be joined to itself." });
  if (drafts.some(({ ownerKey }) => ownerKey !== target.ownerKey))
    throw invalid({ receipt_ids: "These drafts belong to different people." });
  if ([target, ...drafts].some(({ kind }) => kind !== "receipt"))
    throw invalid({ receipt_ids: "Mileage and per diem cannot be joined." });
  if (drafts.some(({ files }) => files.length === 0))
    throw invalid({ receipt_ids: "A draft with no file has nothing to join." });
  requireRoom([target, ...drafts].flatMap(({ files }) => files).length, "receipt_ids");
}

/** These say something of one amount, and would be wrong for another. */
const OF_THE_AMOUNT: ClaimField[] = ["amount", "currency", "refund", "tax", "charged", "paid_by", "lines"];

/** What was typed on any of the drafts is kept. Where two differ, the earlier one in the order of joining wins. */
function typedOnAny(rows: ExpenseRow[], homeCurrency: string): TypedClaim {
  const leading = rows.find((row) => fieldsIn(row.typedFields).includes("amount")) ?? rows.find((row) => row.amount);
  const hasOtherAmount = ({ amount, currency }: ExpenseRow) =>
    amount !== 0 && (amount !== leading?.amount || currency !== leading.currency);
  const fields = rows.toReversed().flatMap((row) => {
    const typed = asTyped(claimOf(row), homeCurrency);
    const names = fieldsIn(row.typedFields).filter(
      (name) => !isBlank(typed[name]) && !(hasOtherAmount(row) && OF_THE_AMOUNT.includes(name)),
    );
    // An amount means nothing without its currency.
    return (names.includes("amount") ? [...names, "currency" as const] : names).map(
      (name) => [name, typed[name]] as const,
    );
  });
  return Object.fromEntries(fields);
}

/** Makes one expense of several drafts, as for a bill that took two photos. */
export function joinDrafts(actor: Actor, id: string, { receipt_ids: ids, version }: Join): Promise<Expense> {
  return write(async (tx) => {
    const target = await findEditable(tx, actor, id, version);
    const drafts: ExpenseRow[] = [];
    for (const other of new Set(ids)) drafts.push(await findVisible(tx, actor, other));
    requireJoinable(target, drafts);

    const { home_currency: homeCurrency } = await companyOf(tx);
    const typed = typedOnAny([target, ...drafts], homeCurrency);
    const claim = applyTyped(claimOf(target), typed, { homeCurrency, mayHaveGaps: true, hasFile: true });
    const files = drafts.flatMap((draft) => draft.files);
    for (const [place, file] of files.entries()) {
      const data = { receiptSeq: target.seq, position: nextPosition(target) + place };
      await tx.expenseFile.update({ where: { id: file.id }, data });
    }
    await tx.receipt.deleteMany({ where: { seq: { in: drafts.map(({ seq }) => seq) } } });
    await saveClaim(tx, target, claim, {
      typedFields: Object.keys(typed).join(" "),
      readFields: fieldsIn(target.readFields)
        .filter((name) => !(name in typed))
        .join(" "),
    });

    const snapshot = (of: Claim, all: ExpenseRow["files"]) => ({ ...claimSnapshot(of), ...filesSnapshot(all) });
    const changes = changesBetween(snapshot(claimOf(target), target.files), {
      ...snapshot(claim, [...target.files, ...files]),
      receipt_ids: drafts.map((draft) => draft.id),
    });
    const ending = {
      subject: "receipt",
      action: "joined_to_other",
      changes: changesBetween({}, { receipt_id: id }),
    } as const;
    await record(tx, actor, ...drafts.map((draft) => ({ ...ending, subjectId: draft.id })));
    await record(tx, actor, { subject: "receipt", subjectId: id, action: "joined", changes });
    return presentExpense(actor, await afterFilesChanged(tx, target.seq));
  });
}
