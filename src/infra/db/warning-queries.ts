// A pay run makes these queries for tens of thousands of expenses.
import type { Status } from "@/domain/approvals/status";
import { groupBy } from "@/domain/lists/group-by";
import type { StoredFlag } from "@/domain/objections/warnings";
import type { Approval } from "./approval-queries";
import type { Db } from "./client";
import type { Payable } from "./pay-run-queries";
import { join, rowsOf, sql, unindexed, byIndex } from "./sql";

/** The flags of these expenses that finance can see, oldest first. */
export async function flagsForFinance(db: Db, seqs: number[]): Promise<Map<number, StoredFlag[]>> {
  const rows = await rowsOf<StoredFlag & { receiptSeq: number }>(
    db,
    sql`SELECT f."receiptSeq", f."kind", f."code", f."detail", f."review", f."otherSeq", o."status" AS "otherStatus"
      FROM "Flag" f LEFT JOIN "Receipt" o ON o."seq" = f."otherSeq"
      WHERE f."receiptSeq" IN (${join(seqs)}) AND (f."otherSeq" IS NULL OR o."submittedAt" IS NOT NULL) ORDER BY f."receiptSeq", f."id"`,
  );
  return groupBy(rows, ({ receiptSeq }) => receiptSeq);
}

export type ApprovalTerms = Pick<Approval, "steps" | "secondAbove" | "autoAmount">;

export async function approvalTermsOf(db: Db, seqs: number[]): Promise<Map<number, ApprovalTerms>> {
  if (seqs.length === 0) return new Map();
  const rows = await rowsOf<ApprovalTerms & { receiptSeq: number }>(
    db,
    sql`SELECT "receiptSeq", "steps", "secondAbove", "autoAmount" FROM "Approval" WHERE "receiptSeq" IN (${join(seqs)})`,
  );
  return new Map(rows.map((row) => [row.receiptSeq, row]));
}

/** For each of these expenses, the latest of these runs that had a line for it. */
export async function latestRunsOf(db: Db, seqs: number[], runSeqs: number[]): Promise<Map<number, number>> {
  if (runSeqs.length === 0) return new Map();
  const rows = await rowsOf<{ receiptSeq: number; runSeq: number }>(
    db,
    sql`SELECT "receiptSeq", MAX("runSeq") AS "runSeq" FROM "PayLine"
      WHERE "receiptSeq" IN (${join(seqs)}) AND ${unindexed(sql`"runSeq"`)} IN (${join(runSeqs)}) GROUP BY "receiptSeq"`,
  );
  return new Map(rows.map(({ receiptSeq, runSeq }) => [receiptSeq, runSeq]));
}

/** The expenses that have a file in the reader's queue. */
export async function awaitingReading(db: Db): Promise<Set<number>> {
  const rows = await rowsOf<{ receiptSeq: number }>(
    db,
    sql`SELECT f."receiptSeq" FROM "Job" j CROSS JOIN "ExpenseFile" f WHERE j."hasFailed" = FALSE AND j."kind" = 'read' AND f."id" = j."subject"
      AND NOT EXISTS (SELECT 1 FROM "Reading" g WHERE g."fileSeq" = f."seq")`,
  );
  return new Set(rows.map(({ receiptSeq }) => receiptSeq));
}

/** The expenses that were sent and are out of review, and that may be debts or were drawn for an audit. */
export const droppedExpenses = (db: Db) =>
  rowsOf<
    Pick<Payable, "seq" | "id" | "ownerKey" | "amount" | "paidBy" | "isSplit"> & { status: Status; isSampled: number }
  >(
    db,
    sql`SELECT r."seq", r."id", r."ownerKey", r."amount", r."paidBy", r."isSplit", r."status", MAX(d."isSampled") AS "isSampled"
      FROM (SELECT "seq", 0 AS "isSampled" FROM "Receipt" ${byIndex("Receipt_dropped_idx")}
          WHERE "status" IN ('draft', 'rejected') AND ("isRefund" OR "isSplit")
        UNION ALL SELECT s."seq", 1 FROM "Receipt" s CROSS JOIN "Approval" a
          WHERE s."status" = 'draft' AND a."receiptSeq" = s."seq" AND a."isSampled") d CROSS JOIN "Receipt" r
      WHERE r."seq" = d."seq" AND r."submittedAt" IS NOT NULL GROUP BY r."seq" ORDER BY r."seq"`,
  );

/** These people's journeys that are in review or approved. */
export const journeysOf = (db: Db, ownerKeys: string[], from: string) =>
  rowsOf<{ ownerKey: string; expenseDate: string; allowance: string }>(
    db,
    sql`SELECT "ownerKey", "expenseDate", "allowance" FROM "Receipt" ${byIndex("Receipt_allowances_idx")}
      WHERE "ownerKey" IN (${join(ownerKeys)}) AND "kind" <> 'receipt' AND "expenseDate" >= ${from}
        AND "kind" = 'mileage' AND "status" IN ('pending_review', 'approved')`,
  );
