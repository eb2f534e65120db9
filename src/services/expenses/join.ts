import { conflict, invalid } from "@/domain/errors/errors";
import type { Expense, Join } from "@/domain/expenses/expense";
import { CLAIM_FIELDS, namesWith, type ClaimField } from "@/domain/expenses/fields";
import { applyTyped, asTyped, type TypedClaim } from "@/domain/expenses/typed-claim";
import { isBlank } from "@/domain/expenses/typed-fields";
import { changesBetween } from "@/domain/history/history";
import type { Actor } from "@/domain/people/actor";
import { claimOf, fieldsIn } from "@/infra/db/claim-columns";
import { write } from "@/infra/db/client";
import type { ExpenseRow } from "@/infra/db/expense-rows";
import { changeExpense, deleteExpenses } from "../changes/change-expense";
import type { UnitOfWork } from "../changes/unit-of-work";
import { record } from "../history/record";
import { withSettledExpense } from "../settle/settle";
import { presentExpense } from "./present";
import { findEditable, findVisible, requireRoom } from "./rows";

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

const AMOUNT_FIELDS: ClaimField[] = namesWith("isOfAmount");

/** Merges the typed fields of all the drafts. On a conflict, the draft that is earlier in `rows` wins. */
function mergeTypedFields(rows: ExpenseRow[], homeCurrency: string): TypedClaim {
  const leading = rows.find((row) => fieldsIn(row.typedFields).includes("amount")) ?? rows.find((row) => row.amount);
  const hasOtherAmount = ({ amount, currency }: ExpenseRow) =>
    amount !== 0 && (amount !== leading?.amount || currency !== leading.currency);
  const fields = rows.toReversed().flatMap((row) => {
    const typed = asTyped(claimOf(row), homeCurrency);
    const names = fieldsIn(row.typedFields).filter(
      (name) => !isBlank(typed[name]) && !(hasOtherAmount(row) && AMOUNT_FIELDS.includes(name)),
    );
    // An amount means nothing without its currency.
    return (names.includes("amount") ? [...names, "currency" as const] : names).map(
      (name) => [name, typed[name]] as const,
    );
  });
  return Object.fromEntries(fields);
}

async function join(unit: UnitOfWork, actor: Actor, id: string, { receipt_ids: ids, version }: Join) {
  const target = await findEditable(unit.tx, actor, id, version);
  const drafts: ExpenseRow[] = [];
  for (const other of new Set(ids)) drafts.push(await findVisible(unit.tx, actor, other));
  requireJoinable(target, drafts);

  const { home_currency: homeCurrency } = await unit.company();
  const typed = mergeTypedFields([target, ...drafts], homeCurrency);
  const claim = applyTyped(claimOf(target), typed, { homeCurrency, mayHaveGaps: true, hasFile: true });
  const ending = {
    subject: "receipt",
    action: "joined_to_other",
    changes: changesBetween({}, { receipt_id: id }),
  } as const;
  await record(unit.tx, actor, ...drafts.map((draft) => ({ ...ending, subjectId: draft.id })));
  const joined = await changeExpense(unit, actor, target, {
    action: "joined",
    claim,
    files: [target, ...drafts].flatMap(({ files }) => files),
    typedFields: CLAIM_FIELDS.filter((name) => name in typed),
    readFields: fieldsIn(target.readFields).filter((name) => !(name in typed)),
    details: changesBetween({}, { receipt_ids: drafts.map((draft) => draft.id) }),
  });
  await deleteExpenses(unit, drafts);
  return joined;
}

/** Merges several drafts into one expense, for example a bill that took two photos. */
export async function joinDrafts(actor: Actor, id: string, wanted: Join): Promise<Expense> {
  return presentExpense(actor, await write((tx) => withSettledExpense(tx, (unit) => join(unit, actor, id, wanted))));
}
