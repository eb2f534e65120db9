import { randomInt } from "node:crypto";
import { isProven, isWithinLimits, dodgesLimit } from "@/domain/approvals/automatic";
import { zoneOf } from "@/domain/company/company";
import { dayIn, monthOf } from "@/domain/dates/calendar";
import { changesBetween } from "@/domain/history/history";
import { papersOf } from "@/domain/objections/examined";
import { objectionsTo } from "@/domain/objections/rulebook";
import { SYSTEM, keyOfRecorded } from "@/domain/people/actor";
import { approvedAutomatically, saveApproval, blankApproval } from "@/infra/db/approval-queries";
import type { Db } from "@/infra/db/client";
import type { ExpenseRow } from "@/infra/db/expense-rows";
import { rateFinder } from "@/infra/db/rate-queries";
import { changeExpense } from "../changes/change-expense";
import { touches, type Changed } from "../changes/facts";
import type { UnitOfWork } from "../changes/unit-of-work";
import { loadFacts } from "../flags/facts";
import { valueOf } from "./route";

const DECISIONS = ["manager_approved", "approved", "rejected", "reopened", "flag_answered"];
const REVIEWS = ["commented", "edited", "submitted"];

/** Once anyone but its senders has decided, changed or asked about it, it stays with people. */
async function hasHadReviewer(tx: Db, { id, ownerKey, uploaderKey }: ExpenseRow): Promise<boolean> {
  const entries = await tx.historyEntry.findMany({ where: { subjectId: id }, select: { action: true, actor: true } });
  return entries.some(
    ({ action, actor }) =>
      DECISIONS.includes(action) ||
      (REVIEWS.includes(action) && ![ownerKey, uploaderKey].includes(keyOfRecorded(actor))),
  );
}

async function approveIfSure(unit: UnitOfWork, row: ExpenseRow): Promise<void> {
  const { tx } = unit;
  const readings = row.files.flatMap(({ reading }) => reading ?? []);
  const isRead = readings.length === row.files.length;
  if (row.status !== "pending_review" || row.kind !== "receipt" || !isRead || row.approval?.isSampled) return;
  const company = await unit.company();
  const home = company.home_currency;
  if (company.auto_approve_below === null) return;
  const value = await valueOf(row, home, rateFinder(tx, home));
  const month = monthOf(dayIn(new Date(), zoneOf(company)));
  if (value === null || !isWithinLimits(value, await approvedAutomatically(tx, row.ownerKey, month), company)) return;
  const { expense, facts } = await loadFacts(unit, row);
  if (
    !isProven(expense, papersOf(expense), home, facts.policy.billed) ||
    dodgesLimit(expense, readings, value, company)
  )
    return;
  if (objectionsTo(expense, facts).length > 0 || (await hasHadReviewer(tx, row))) return;

  const approval = row.approval ?? { ...blankApproval(), since: row.submittedAt ?? new Date() };
  // The draw is kept and not shown. Uploading the paper again gives a flagged copy, and no second draw.
  if (randomInt(1_000_000) < company.audit_percent * 10_000) {
    await saveApproval(tx, row.seq, { ...approval, isSampled: true });
    return unit.forget([row.seq]);
  }
  await changeExpense(unit, SYSTEM, row, {
    action: "approved",
    status: "approved",
    approval: { ...approval, autoMonth: month, autoAmount: value },
    details: changesBetween({}, { automatic: true }),
  });
}

/** Approves what needs no person. It is tried when an expense is sent and when its papers change, and never after an edit. */
export async function approveAutomatically(unit: UnitOfWork, { expenses }: Changed): Promise<void> {
  const due = expenses.filter((one) => one.actions?.includes("submitted") || touches(one, ["files", "readings"]));
  for (const { row } of await unit.withRows(due)) await approveIfSure(unit, row);
}
