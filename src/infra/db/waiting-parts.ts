// A company-paid expense with a personal part has two halves: its booking, and settling that part with its owner.
// The personal part waits while its owner is held or after a returned payment. The booking waits if its run was
// cancelled after another run took the personal part.
import type { StoredBooking } from "./booking-queries";
import type { Db } from "./client";
import { change, join, rowsOf, sql } from "./sql";

export interface PartlySettled extends StoredBooking {
  waitsFor: "booking" | "settling";
  ownerKey: string;
  currency: string;
  expenseDate: string;
}

export const partlySettled = (db: Db, lastDay: string) =>
  rowsOf<PartlySettled>(
    db,
    sql`SELECT b."receiptSeq", b."receiptId", b."employeeId", b."name", b."amount", b."personal", b."rate", b."rateDate",
        w."waitsFor", r."ownerKey", r."currency", r."expenseDate"
      FROM "WaitingPart" w CROSS JOIN "Booking" b CROSS JOIN "Receipt" r
      WHERE b."runSeq" = w."runSeq" AND b."receiptSeq" = w."receiptSeq" AND r."seq" = w."receiptSeq" AND r."expenseDate" <= ${lastDay}
      ORDER BY w."receiptSeq"`,
  );

/** Stores which half of these expenses waits, after the run `runSeq` has taken or released some of them. */
export async function saveWaitingParts(tx: Db, runSeq: number, seqs: number[]): Promise<void> {
  if (seqs.length === 0) return;
  const isSettled = sql`EXISTS (SELECT 1 FROM "PayLine" l WHERE l."liveSeq" = b."receiptSeq")`;
  await change(tx, sql`DELETE FROM "WaitingPart" WHERE "receiptSeq" IN (${join(seqs)})`);
  await change(
    tx,
    sql`INSERT INTO "WaitingPart" ("receiptSeq", "waitsFor", "runSeq")
      SELECT b."receiptSeq", CASE WHEN b."liveSeq" IS NULL THEN 'booking' ELSE 'settling' END, b."runSeq"
      FROM "Booking" b CROSS JOIN "Receipt" r
      WHERE b."receiptSeq" IN (${join(seqs)}) AND b."personal" <> 0 AND r."seq" = b."receiptSeq" AND r."paidBy" = 'company'
        AND CASE WHEN b."liveSeq" IS NULL THEN b."runSeq" = ${runSeq} AND ${isSettled} ELSE NOT ${isSettled} END`,
  );
}
