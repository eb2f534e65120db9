import { fillDraft } from "@/domain/expenses/fill-draft";
import { SYSTEM } from "@/domain/people/actor";
import { combined } from "@/domain/reading/combine";
import { claimOf, fieldsIn } from "@/infra/db/claim-columns";
import type { ExpenseRow } from "@/infra/db/expense-rows";
import { changeExpense } from "../changes/change-expense";
import type { Changed } from "../changes/facts";
import type { UnitOfWork } from "../changes/unit-of-work";
import { suggestCategory } from "./suggest-category";

/** Fills in a draft from its files' readings. No person made the change, so it is recorded but keeps the version. */
async function fillInDraft(unit: UnitOfWork, row: ExpenseRow): Promise<void> {
  const readings = row.files.flatMap(({ reading }) => (reading && !reading.problem ? [reading] : []));
  // A file attached to an allowance is a route or an agenda, not a bill.
  if (readings.length === 0 || row.kind !== "receipt") return;
  const typed = fieldsIn(row.typedFields);
  const found = combined(readings);
  const company = await unit.company();
  const { claim, filled } = fillDraft(claimOf(row), typed, found, company);
  const shown = company.categories.find((one) => one === found.category);
  const category = typed.includes("category")
    ? undefined
    : ((await suggestCategory(unit.tx, row.ownerKey, claim.merchant)) ?? shown);
  claim.category = category ?? claim.category;
  const readFields = new Set([
    ...fieldsIn(row.readFields).filter((name) => name !== "tax" || claim.tax !== null),
    ...filled,
    ...(category ? ["category" as const] : []),
  ]);
  await changeExpense(unit, SYSTEM, row, { action: "read", claim, readFields: [...readFields] });
}

export async function fillInDrafts(unit: UnitOfWork, { expenses }: Changed): Promise<void> {
  for (const { row } of await unit.withRows(expenses)) if (!row.submittedAt) await fillInDraft(unit, row);
}
