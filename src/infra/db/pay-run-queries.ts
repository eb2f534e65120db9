// Hand-written SQL for runs: a run has tens of thousands of lines, and Prisma takes seconds over as many rows.
import type { Convertible } from "@/domain/expenses/home-value";
import type { Db } from "./client";
import type { MaybeSplit } from "./line-queries";
import { byIndex, change, join, raw, rowsOf, sql, tableOf } from "./sql";

/** Only to be checked. Its index would lead either database through all of a run's expenses for each slice. */
const RUN_ID = sql`COALESCE("payRunId", '')`;

export interface Payable extends Convertible, MaybeSplit {
  id: string;
  version: number;
  ownerKey: string;
  uploaderKey: string;
  category: string;
  returnedFrom: number | null;
}

/** Approved expenses in no run, by date, after a given one. */
export const payableQuery = (lastDay: string, limit: number, after = { expenseDate: "", seq: 0 }) =>
  sql`SELECT "seq", "id", "version", "ownerKey", "uploaderKey", "category", "returnedFrom", "amount", "currency", "expenseDate", "charged", "paidBy", "isSplit" FROM "Receipt" ${byIndex("Receipt_payRunId_status_expenseDate_idx")}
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

export interface Taken {
  receiptSeq: number;
  version: number;
}

/** Locks expenses into a run. False if any is no longer as it was when the run was planned. */
export async function takeExpenses(tx: Db, runId: string, expenses: Taken[]): Promise<boolean> {
  const taken = await change(
    tx,
    sql`UPDATE "Receipt" SET "payRunId" = ${runId} FROM ${tableOf(expenses, { receiptSeq: "INTEGER", version: "INTEGER" })} l
      WHERE "seq" = l."receiptSeq" AND "Receipt"."version" = l."version" AND ${RUN_ID} = ''`,
  );
  return taken === expenses.length;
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

/**
 * Frees the next expenses of a run that does not count, and gives the last of them. An expense whose other half a live run
 * has taken stays locked by that run. With `removes`, the lines and bookings go too.
 */
export async function freeExpenses(
  tx: Db,
  run: { seq: number; id: string },
  after: number,
  limit: number,
  removes: boolean,
) {
  const next = (table: string) =>
    sql`SELECT * FROM (SELECT "receiptSeq" FROM "${raw(table)}" WHERE "runSeq" = ${run.seq} AND "receiptSeq" > ${after} ORDER BY 1 LIMIT ${limit}) n`;
  const rows = await rowsOf<{ receiptSeq: number }>(
    tx,
    sql`${next("PayLine")} UNION ${next("Booking")} ORDER BY 1 LIMIT ${limit}`,
  );
  const last = rows.at(-1)?.receiptSeq;
  if (last === undefined) return undefined;
  const ofSlice = sql`WHERE "runSeq" = ${run.seq} AND "receiptSeq" > ${after} AND "receiptSeq" <= ${last}`;
  for (const table of ["PayLine", "Booking"].map(raw))
    await change(
      tx,
      removes ? sql`DELETE FROM "${table}" ${ofSlice}` : sql`UPDATE "${table}" SET "liveSeq" = NULL ${ofSlice}`,
    );
  await change(
    tx,
    sql`UPDATE "Receipt" SET "payRunId" = (SELECT n."id" FROM "PayLine" l JOIN "PayRun" n ON n."seq" = l."runSeq" WHERE l."liveSeq" = "Receipt"."seq")
      WHERE "seq" IN (${join(rows.map(({ receiptSeq }) => receiptSeq))}) AND ${RUN_ID} = ${run.id}`,
  );
  return last;
}

export const savePayeeAccounts = (tx: Db, runSeq: number, payees: { number: number; bankDetails: string }[]) =>
  change(
    tx,
    sql`UPDATE "Payee" SET "bankDetails" = y."bankDetails" FROM ${tableOf(payees, { number: "INTEGER", bankDetails: "TEXT" })} y
      WHERE "Payee"."runSeq" = ${runSeq} AND "Payee"."number" = y."number"`,
  );

/** These can be megabytes long, which Prisma is slow to pass on. */
export const saveRunTexts = (tx: Db, id: string, held: string, checklist: string | null) =>
  change(tx, sql`UPDATE "PayRun" SET "held" = ${held}, "checklist" = ${checklist ?? raw("NULL")} WHERE "id" = ${id}`);
