// The expenses of a run that is not cancelled, which cannot have changed since it was made.
import type { Claim } from "@/domain/expenses/claim";
import { FIELD_KEYS } from "@/domain/expenses/fields";
import type { Db } from "./client";
import { typedLinesOf, type MaybeSplit } from "./line-queries";
import { raw, rowsOf, sql, type Sql } from "./sql";

type Claimed = Omit<Claim, "amount" | "isRefund" | "allowance">;

export interface RunExpense extends Claimed, MaybeSplit {
  receiptId: string;
  kind: string;
  amount: number;
  rate: string;
  rateDate: string;
  returnedFrom: number | null;
  /** What this run pays or takes off for it, or null if it only books it. */
  owed: number | null;
  /** What this run books against the card's account, or null. */
  booked: number | null;
}

export type PaidExpense = RunExpense & { payeeNumber: number; owed: number };
export type BookedExpense = RunExpense & { employeeId: string; name: string; booked: number; personal: number };

const CLAIM_COLUMNS = FIELD_KEYS.filter((key) => key !== "lines" && key !== "isRefund").map((key) => `r."${key}"`);

const CLAIM = raw(
  `r."seq", r."id" AS "receiptId", ${CLAIM_COLUMNS.join(", ")}, r."kind", r."isSplit", r."returnedFrom", l."amount" AS "owed", b."amount" AS "booked"`,
);

async function withLines<Row extends RunExpense>(db: Db, query: Sql): Promise<Row[]> {
  const rows = await rowsOf<Row>(db, query);
  const lines = await typedLinesOf(db, rows);
  return rows.map((row) => Object.assign(row, { lines: lines(row.seq) }));
}

export const paidExpenses = (db: Db, runSeq: number, firstPayee: number, lastPayee: number) =>
  withLines<PaidExpense>(
    db,
    sql`SELECT ${CLAIM}, l."payeeNumber", l."rate", l."rateDate"
      FROM "PayLine" l JOIN "Receipt" r ON r."seq" = l."receiptSeq" LEFT JOIN "Booking" b ON b."runSeq" = l."runSeq" AND b."receiptSeq" = r."seq"
      WHERE l."runSeq" = ${runSeq} AND l."payeeNumber" BETWEEN ${firstPayee} AND ${lastPayee}
        AND EXISTS (SELECT 1 FROM "PayRun" WHERE "seq" = ${runSeq} AND "status" <> 'cancelled')
      ORDER BY l."payeeNumber", r."expenseDate", r."seq"`,
  );

export const bookedExpenses = (db: Db, runSeq: number, after: number, limit: number) =>
  withLines<BookedExpense>(
    db,
    sql`SELECT ${CLAIM}, b."employeeId", b."name", b."personal", b."rate", b."rateDate"
      FROM "Booking" b JOIN "Receipt" r ON r."seq" = b."receiptSeq" LEFT JOIN "PayLine" l ON l."runSeq" = b."runSeq" AND l."receiptSeq" = r."seq"
      WHERE b."runSeq" = ${runSeq} AND b."receiptSeq" > ${after} ORDER BY b."receiptSeq" LIMIT ${limit}`,
  );

/** The categories that a run's ledger files post to. */
export async function categoriesIn(db: Db, runSeq: number): Promise<string[]> {
  const rows = await rowsOf<{ category: string }>(
    db,
    sql`SELECT DISTINCT COALESCE(l."category", r."category") AS "category"
      FROM (SELECT "receiptSeq" FROM "PayLine" WHERE "runSeq" = ${runSeq} UNION ALL SELECT "receiptSeq" FROM "Booking" WHERE "runSeq" = ${runSeq}) p
        JOIN "Receipt" r ON r."seq" = p."receiptSeq" LEFT JOIN "ExpenseLine" l ON l."receiptSeq" = r."seq"
      WHERE l."personal" IS NOT TRUE ORDER BY 1`,
  );
  return rows.map(({ category }) => category);
}

export const hasBookings = async (db: Db, runSeq: number) =>
  (await db.booking.findFirst({ where: { runSeq } })) !== null;
