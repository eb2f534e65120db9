import { fillDraft } from "@/domain/expenses/fill-draft";
import { changesBetween } from "@/domain/history/history";
import { claimSnapshot } from "@/domain/history/snapshot";
import { SYSTEM } from "@/domain/people/actor";
import { combined } from "@/domain/reading/combine";
import { claimColumns, claimOf, fieldsIn } from "@/infra/db/claim-columns";
import type { Db } from "@/infra/db/client";
import type { ExpenseRow } from "@/infra/db/expense-rows";
import { companyOf } from "../company/company";
import { record } from "../history/record";
import { suggestCategory } from "./suggest-category";

/** Fills a draft in from what has been read. Its version stays, since no person made the change, but its history has it. */
export async function fillInDraft(tx: Db, row: ExpenseRow): Promise<void> {
  const readings = row.files.flatMap(({ reading }) => (reading && !reading.problem ? [reading] : []));
  // A file on an allowance is a route or a programme, and not its bill.
  if (readings.length === 0 || row.kind !== "receipt") return;
  const typed = fieldsIn(row.typedFields);
  const [found, company] = [combined(readings), await companyOf(tx)];
  const { claim, filled } = fillDraft(claimOf(row), typed, found, company);
  const shown = company.categories.find((one) => one === found.category);
  const category = typed.includes("category")
    ? undefined
    : ((await suggestCategory(tx, row.ownerKey, claim.merchant)) ?? shown);
  claim.category = category ?? claim.category;
  const readFields = new Set([
    ...fieldsIn(row.readFields).filter((name) => name !== "tax" || claim.tax !== null),
    ...filled,
    ...(category ? ["category"] : []),
  ]);
  await tx.receipt.update({
    where: { seq: row.seq },
    data: { ...claimColumns(claim), readFields: [...readFields].join(" ") },
  });

  const changes = changesBetween(claimSnapshot(claimOf(row)), claimSnapshot(claim));
  if (Object.keys(changes).length > 0)
    await record(tx, SYSTEM, { subject: "receipt", subjectId: row.id, action: "read", changes });
}
