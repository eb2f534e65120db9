// A run locks its expenses by the thousand. Nothing is derived from these two columns, so they bypass `changeExpense`.
import type { Db } from "./client";
import { sql, change, tableOf, raw, join, rowsOf } from "./sql";
import { saveWaitingParts } from "./waiting-parts";

/** Keeps the planner off this column's index, which would scan all of a run's expenses for each slice. */
const RUN_ID = sql`COALESCE("payRunId", '')`;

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

export const pointAtRun = (tx: Db, runId: string, seqs: number[]) =>
  tx.receipt.updateMany({ where: { seq: { in: seqs } }, data: { payRunId: runId } });

/** An expense that the company paid stays in the run that books it. */
export async function markReturned(tx: Db, seqs: number[], runSeq: number): Promise<void> {
  await tx.receipt.updateMany({ where: { seq: { in: seqs }, returnedFrom: null }, data: { returnedFrom: runSeq } });
  await tx.receipt.updateMany({ where: { seq: { in: seqs }, booking: null }, data: { payRunId: null } });
  await saveWaitingParts(tx, runSeq, seqs);
}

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
  const seqs = rows.map(({ receiptSeq }) => receiptSeq);
  const ofSlice = sql`WHERE "runSeq" = ${run.seq} AND "receiptSeq" > ${after} AND "receiptSeq" <= ${last}`;
  for (const table of ["PayLine", "Booking"].map(raw))
    await change(
      tx,
      removes ? sql`DELETE FROM "${table}" ${ofSlice}` : sql`UPDATE "${table}" SET "liveSeq" = NULL ${ofSlice}`,
    );
  await change(
    tx,
    sql`UPDATE "Receipt" SET "payRunId" = (SELECT n."id" FROM "PayLine" l JOIN "PayRun" n ON n."seq" = l."runSeq" WHERE l."liveSeq" = "Receipt"."seq")
      WHERE "seq" IN (${join(seqs)}) AND ${RUN_ID} = ${run.id}`,
  );
  if (!removes) await saveWaitingParts(tx, run.seq, seqs);
  return last;
}
