import { randomInt } from "node:crypto";
import { isProven, isWithinLimits } from "@/domain/approvals/automatic";
import { zoneOf } from "@/domain/company/company";
import { dayIn, monthOf } from "@/domain/dates/calendar";
import { changesBetween } from "@/domain/history/history";
import { SYSTEM, keyOfRecorded } from "@/domain/people/actor";
import { approvedAutomatically, saveApproval, blankApproval } from "@/infra/db/approval-queries";
import { claimOf } from "@/infra/db/claim-columns";
import type { Db } from "@/infra/db/client";
import type { ExpenseRow } from "@/infra/db/expense-rows";
import { rateFinder } from "@/infra/db/rate-queries";
import { changeExpense } from "../changes/change-expense";
import { touches, type Changed } from "../changes/facts";
import type { UnitOfWork } from "../changes/unit-of-work";
import { valueOf } from "./route";

const DECISIONS = ["manager_approved", "approved", "rejected", "reopened"];

/** Once a reviewer has decided it or asked about it, it stays with people. */
async function hasHadReviewer(tx: Db, { id, ownerKey, uploaderKey }: ExpenseRow): Promise<boolean> {
  const entries = await tx.historyEntry.findMany({ where: { subjectId: id }, select: { action: true, actor: true } });
  return entries.some(
    ({ action, actor }) =>
      DECISIONS.includes(action) || (action === "commented" && ![ownerKey, uploaderKey].includes(keyOfRecorded(actor))),
  );
}

async function approveIfSure(unit: UnitOfWork, row: ExpenseRow): Promise<void> {
  const { tx } = unit;
  const readings = row.files.flatMap(({ reading }) => reading ?? []);
  const isClean = row.flags.length === 0 && readings.length === row.files.length && !row.approval?.isSampled;
  if (row.status !== "pending_review" || row.kind !== "receipt" || !isClean) return;
  const company = await unit.company();
  const home = company.home_currency;
  if (company.auto_approve_below === null || !isProven(claimOf(row), readings, home)) return;
  const value = await valueOf(row, home, rateFinder(tx, home));
  const month = monthOf(dayIn(new Date(), zoneOf(company)));
  if (value === null || !isWithinLimits(value, await approvedAutomatically(tx, row.ownerKey, month), company)) return;
  if (await hasHadReviewer(tx, row)) return;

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
