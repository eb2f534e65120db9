// Hand-written SQL for runs: a run has tens of thousands of lines, and Prisma takes seconds over as many rows.
import type { Db } from "./client";
import { byIndex, change, rowsOf, sql, tableOf, unindexed } from "./sql";

export interface Payable {
  seq: number;
  id: string;
  version: number;
  ownerKey: string;
  amount: number;
  currency: string;
  expenseDate: string;
}

/** Approved expenses in no run, by date, after a given one. */
export const payableQuery = (lastDay: string, limit: number, after = { expenseDate: "", seq: 0 }) =>
  sql`SELECT "seq", "id", "version", "ownerKey", "amount", "currency", "expenseDate" FROM "Receipt" ${byIndex("Receipt_payRunId_status_expenseDate_idx")}
    WHERE "payRunId" IS NULL AND "status" = 'approved' AND "expenseDate" <= ${lastDay}
      AND ("expenseDate", "seq") > (${after.expenseDate}, ${after.seq})
    ORDER BY "expenseDate", "seq" LIMIT ${limit}`;

export interface StoredLine {
  receiptSeq: number;
  receiptId: string;
  payeeNumber: number;
  amount: number;
  rate: string;
  rateDate: string;
}

export type NewLine = StoredLine & { version: number };

/** False if any expense is no longer as it was when its line was worked out. */
export async function addLines(tx: Db, run: { seq: number; id: string }, lines: NewLine[]): Promise<boolean> {
  const taken = await change(
    tx,
    sql`UPDATE "Receipt" SET "payRunId" = ${run.id} FROM ${tableOf(lines, { receiptSeq: "INTEGER", version: "INTEGER" })} l
      WHERE "seq" = l."receiptSeq" AND "Receipt"."version" = l."version" AND ${unindexed(sql`"payRunId"`)} IS NULL`,
  );
  if (taken !== lines.length) return false;
  const columns = {
    receiptSeq: "INTEGER",
    receiptId: "TEXT",
    payeeNumber: "INTEGER",
    amount: "BIGINT",
    rate: "TEXT",
    rateDate: "TEXT",
  } as const;
  await change(
    tx,
    sql`INSERT INTO "PayLine" ("runSeq", "liveSeq", "receiptSeq", "receiptId", "payeeNumber", "amount", "rate", "rateDate")
      SELECT CAST(${run.seq} AS INTEGER), l."receiptSeq", l.* FROM ${tableOf(lines, columns)} l`,
  );
  return true;
}

export const storedLines = (db: Db, runSeq: number, after: number, limit: number) =>
  rowsOf<StoredLine>(
    db,
    sql`SELECT "receiptSeq", "receiptId", "payeeNumber", "amount", "rate", "rateDate" FROM "PayLine"
      WHERE "runSeq" = ${runSeq} AND "receiptSeq" > ${after} ORDER BY "receiptSeq" LIMIT ${limit}`,
  );

export interface ExportedLine {
  payeeNumber: number;
  receiptId: string;
  expenseDate: string;
  merchant: string;
  category: string;
  description: string;
  claimed: number;
  currency: string;
  rate: string;
  rateDate: string;
  amount: number;
}

/** The lines of some payees of a live run, whose expenses cannot have changed. */
export const exportedLines = (db: Db, runSeq: number, firstPayee: number, lastPayee: number) =>
  rowsOf<ExportedLine>(
    db,
    sql`SELECT l."payeeNumber", l."receiptId", r."expenseDate", r."merchant", r."category", r."description",
        r."amount" AS "claimed", r."currency", l."rate", l."rateDate", l."amount"
      FROM "PayLine" l JOIN "Receipt" r ON r."seq" = l."liveSeq"
      WHERE l."runSeq" = ${runSeq} AND l."payeeNumber" BETWEEN ${firstPayee} AND ${lastPayee}
      ORDER BY l."payeeNumber", r."expenseDate", r."seq"`,
  );
