import { randomInt } from "node:crypto";
import { isProven, isWithinLimits } from "@/domain/approvals/automatic";
import { zoneOf } from "@/domain/company/company";
import { dayIn, monthOf } from "@/domain/dates/calendar";
import { changesBetween } from "@/domain/history/history";
import { SYSTEM, keyOfRecorded } from "@/domain/people/actor";
import { approvedAutomatically, saveApproval } from "@/infra/db/approval-queries";
import { claimOf } from "@/infra/db/claim-columns";
import type { Db } from "@/infra/db/client";
import { expenseBySeq, type ExpenseRow } from "@/infra/db/expense-rows";
import { companyOf } from "../company/company";
import { saveChange } from "../expenses/rows";
import { record } from "../history/record";
import { blankApproval, valueOf } from "./route";

const DECISIONS = ["manager_approved", "approved", "rejected", "reopened"];

/** Once a reviewer has decided it or asked about it, it stays with people. */
async function hasHadReviewer(tx: Db, { id, ownerKey, uploaderKey }: ExpenseRow): Promise<boolean> {
  const entries = await tx.historyEntry.findMany({ where: { subjectId: id }, select: { action: true, actor: true } });
  return entries.some(
    ({ action, actor }) =>
      DECISIONS.includes(action) || (action === "commented" && ![ownerKey, uploaderKey].includes(keyOfRecorded(actor))),
  );
}

/** Approves an expense that needs no person. It is tried when one is sent, and when its reading ends. Gives the row as it then is. */
export async function approveIfSure(tx: Db, row: ExpenseRow): Promise<ExpenseRow> {
  const readings = row.files.flatMap(({ reading }) => reading ?? []);
  const isClean = row.flags.length === 0 && readings.length === row.files.length && !row.approval?.isSampled;
  if (row.status !== "pending_review" || row.kind !== "receipt" || !isClean) return row;
  const company = await companyOf(tx);
  if (company.auto_approve_below === null || !isProven(claimOf(row), readings, company.home_currency)) return row;
  const [value, month] = [await valueOf(tx, row, company.home_currency), monthOf(dayIn(new Date(), zoneOf(company)))];
  if (value === null || !isWithinLimits(value, await approvedAutomatically(tx, row.ownerKey, month), company))
    return row;
  if (await hasHadReviewer(tx, row)) return row;

  const approval = row.approval ?? { ...blankApproval(), since: row.submittedAt ?? new Date() };
  // The draw is kept and not shown. Uploading the paper again gives a flagged copy, and no second draw.
  if (randomInt(1_000_000) < company.audit_percent * 10_000)
    await saveApproval(tx, row.seq, { ...approval, isSampled: true });
  else {
    await saveApproval(tx, row.seq, { ...approval, waitingKey: null, autoMonth: month, autoAmount: value });
    await saveChange(tx, row, { status: "approved" });
    const changes = changesBetween({ status: row.status }, { status: "approved", automatic: true });
    await record(tx, SYSTEM, { subject: "receipt", subjectId: row.id, action: "approved", changes });
  }
  return expenseBySeq(tx, row.seq);
}
