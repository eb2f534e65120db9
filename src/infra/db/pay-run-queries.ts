// Hand-written SQL for runs: a run has tens of thousands of lines, and Prisma takes seconds over as many rows.
import type { Kind } from "@/domain/allowances/allowance";
import type { Convertible } from "@/domain/expenses/home-value";
import { readInSlices, SLICE } from "../slices";
import type { Db } from "./client";
import type { Payee } from "./generated/client";
import type { MaybeSplit } from "./line-queries";
import { byIndex, change, raw, rowsOf, sql, tableOf } from "./sql";

export interface Payable extends Convertible, MaybeSplit {
  id: string;
  version: number;
  ownerKey: string;
  uploaderKey: string;
  category: string;
  kind: Kind;
  returnedFrom: number | null;
}

export interface PayableScope {
  lastDay: string;
  /** By default they are in no run. */
  runId?: string;
  ownerKey?: string;
  status?: "approved" | "pending_review";
}

/** Expenses by date, after a given one. */
export const payableQuery = (
  { lastDay, runId, ownerKey, status = "approved" }: PayableScope,
  limit: number,
  after = { expenseDate: "", seq: 0 },
) =>
  sql`SELECT "seq", "id", "version", "ownerKey", "uploaderKey", "category", "kind", "returnedFrom", "amount", "currency", "expenseDate", "charged", "paidBy", "isSplit"
    FROM "Receipt" ${byIndex(ownerKey === undefined ? "Receipt_payRunId_status_expenseDate_idx" : "Receipt_ownerKey_seq_idx")}
    WHERE "payRunId" ${runId ? sql`= ${runId}` : raw("IS NULL")} AND "status" = ${status} AND "expenseDate" <= ${lastDay}
      AND ("expenseDate", "seq") > (${after.expenseDate}, ${after.seq}) ${ownerKey === undefined ? raw("") : sql`AND "ownerKey" = ${ownerKey}`}
    ORDER BY "expenseDate", "seq" LIMIT ${limit}`;

export interface StoredLine {
  receiptSeq: number;
  receiptId: string;
  payeeNumber: number;
  amount: number;
  rate: string;
  rateDate: string;
}

export async function addLines(tx: Db, runSeq: number, lines: StoredLine[]): Promise<void> {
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
      SELECT CAST(${runSeq} AS INTEGER), l."receiptSeq", l.* FROM ${tableOf(lines, columns)} l`,
  );
}

export const storedLines = (db: Db, runSeq: number, after: number, limit: number) =>
  rowsOf<StoredLine>(
    db,
    sql`SELECT "receiptSeq", "receiptId", "payeeNumber", "amount", "rate", "rateDate" FROM "PayLine"
      WHERE "runSeq" = ${runSeq} AND "receiptSeq" > ${after} ORDER BY "receiptSeq" LIMIT ${limit}`,
  );

/** Clears the marks of a change from each account that a run has paid into. */
export const confirmAccounts = (tx: Db, runSeq: number) =>
  change(
    tx,
    sql`UPDATE "Person" SET "bankChangedAt" = NULL, "bankEnteredBy" = NULL FROM "Payee" y
      WHERE y."runSeq" = ${runSeq} AND y."total" > 0 AND y."personKey" = "Person"."key" AND y."bankDetails" = "Person"."bankDetails"
        AND ("Person"."bankChangedAt" IS NOT NULL OR "bankEnteredBy" IS NOT NULL)`,
  );

export const savePayeeAccounts = (tx: Db, runSeq: number, payees: { number: number; bankDetails: string }[]) =>
  change(
    tx,
    sql`UPDATE "Payee" SET "bankDetails" = y."bankDetails" FROM ${tableOf(payees, { number: "INTEGER", bankDetails: "TEXT" })} y
      WHERE "Payee"."runSeq" = ${runSeq} AND "Payee"."number" = y."number"`,
  );

/** These can be megabytes long, which Prisma is slow to pass on. */
export const saveRunTexts = (tx: Db, id: string, held: string, checklist: string | null) =>
  change(tx, sql`UPDATE "PayRun" SET "held" = ${held}, "checklist" = ${checklist ?? raw("NULL")} WHERE "id" = ${id}`);

export const payeesOf = (db: Db, { seq: runSeq }: { seq: number }) =>
  readInSlices<Payee>((last) =>
    db.payee.findMany({ where: { runSeq, number: { gt: last?.number } }, orderBy: { number: "asc" }, take: SLICE }),
  );
