import type { Db } from "./client";
import { join, rowsOf, sql } from "./sql";

export interface StoredBooking {
  receiptSeq: number;
  receiptId: string;
  employeeId: string;
  name: string;
  amount: number;
  personal: number;
  rate: string;
  rateDate: string;
}

export const storedBookings = (db: Db, runSeq: number, after: number, limit: number) =>
  rowsOf<StoredBooking>(
    db,
    sql`SELECT "receiptSeq", "receiptId", "employeeId", "name", "amount", "personal", "rate", "rateDate" FROM "Booking"
      WHERE "runSeq" = ${runSeq} AND "receiptSeq" > ${after} ORDER BY "receiptSeq" LIMIT ${limit}`,
  );

/** SQLite returns milliseconds for `paidAt`, and PostgreSQL a Date. */
type LiveBooking = Pick<StoredBooking, "receiptSeq" | "amount" | "personal" | "rate" | "rateDate"> & {
  currency: string;
  paidAt: Date | number | null;
};

/** Returns a lookup of each expense's live booking. It skips the query if none of them can have one. */
export async function bookingsOf(db: Db, expenses: { seq: number; paidBy: string; payRunId: string | null }[]) {
  const seqs = expenses.filter(({ paidBy, payRunId }) => paidBy === "company" && payRunId).map(({ seq }) => seq);
  const rows =
    seqs.length === 0
      ? []
      : await rowsOf<LiveBooking>(
          db,
          sql`SELECT b."receiptSeq", b."amount", b."personal", b."rate", b."rateDate", n."currency", n."paidAt"
            FROM "Booking" b JOIN "PayRun" n ON n."seq" = b."runSeq" WHERE b."liveSeq" IN (${join(seqs)}) AND n."status" <> 'cancelled'`,
        );
  const bookings = new Map(rows.map((row) => [row.receiptSeq, row]));
  return (seq: number) => bookings.get(seq);
}
