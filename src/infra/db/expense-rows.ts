// Prisma takes seven queries and ten times as long to load expenses with what belongs to them.
import type { Db } from "./client";
import type { Flag, PayLine, PayRun, Person, Reading, Receipt } from "./generated/client";
import { join, onlyRow, rowsOf, sql, type Sql } from "./sql";

type Named = Pick<Receipt, "id" | "ownerKey" | "uploaderKey" | "status">;

export interface ExpenseRow extends Receipt {
  owner: Pick<Person, "employeeId" | "name">;
  /** Each with what the access check needs of the expense that it names. */
  flags: (Pick<Flag, "kind" | "message"> & { other: Named | null })[];
  reading: Pick<Reading, "problem" | "merchant" | "expenseDate" | "amount" | "currency" | "totalRegion"> | null;
  payLine: (Pick<PayLine, "amount" | "rate" | "rateDate"> & Pick<PayRun, "currency" | "paidAt">) | null;
}

/** SQLite gives milliseconds, and PostgreSQL a Date. */
type Instant = Date | number;

interface Joined extends Omit<Receipt, "amount" | "createdAt" | "submittedAt"> {
  amount: number;
  createdAt: Instant;
  submittedAt: Instant | null;
  employeeId: string;
  name: string;
  readSeq: number | null;
  problem: string | null;
  readMerchant: string | null;
  readDate: string | null;
  readAmount: string | null;
  readCurrency: string | null;
  totalRegion: string | null;
  paidAmount: number | null;
  paidCurrency: string;
  paidAt: Instant | null;
  rate: string;
  rateDate: string;
}

const dateOf = (instant: Instant | null) => (instant === null ? null : new Date(instant));

const nested = (row: Joined, flags: ExpenseRow["flags"]): ExpenseRow => ({
  ...row,
  amount: BigInt(row.amount),
  createdAt: new Date(row.createdAt),
  submittedAt: dateOf(row.submittedAt),
  owner: { employeeId: row.employeeId, name: row.name },
  flags,
  reading:
    row.readSeq === null
      ? null
      : {
          problem: row.problem,
          merchant: row.readMerchant,
          expenseDate: row.readDate,
          amount: row.readAmount,
          currency: row.readCurrency,
          totalRegion: row.totalRegion,
        },
  payLine:
    row.paidAmount === null
      ? null
      : {
          amount: BigInt(row.paidAmount),
          currency: row.paidCurrency,
          paidAt: dateOf(row.paidAt),
          rate: row.rate,
          rateDate: row.rateDate,
        },
});

export async function flagsOf(db: Db, seqs: number[]) {
  const rows = await rowsOf<Pick<Flag, "receiptSeq" | "kind" | "message"> & Named>(
    db,
    sql`SELECT f."receiptSeq", f."kind", f."message", o."id", o."ownerKey", o."uploaderKey", o."status"
      FROM "Flag" f LEFT JOIN "Receipt" o ON o."seq" = f."otherSeq" WHERE f."receiptSeq" IN (${join(seqs)}) ORDER BY f."id"`,
  );
  return rows.map(({ receiptSeq, kind, message, ...other }) => ({
    receiptSeq,
    kind,
    message,
    other: other.id ? other : null,
  }));
}

async function expenseRows(db: Db, condition: Sql): Promise<ExpenseRow[]> {
  const rows = await rowsOf<Joined>(
    db,
    sql`SELECT r.*, p."employeeId", p."name", g."seq" AS "readSeq", g."problem", g."merchant" AS "readMerchant",
        g."expenseDate" AS "readDate", g."amount" AS "readAmount", g."currency" AS "readCurrency", g."totalRegion",
        l."amount" AS "paidAmount", l."rate", l."rateDate", n."currency" AS "paidCurrency", n."paidAt"
      FROM "Receipt" r JOIN "Person" p ON p."key" = r."ownerKey" LEFT JOIN "Reading" g ON g."seq" = r."seq"
        LEFT JOIN "PayLine" l ON l."liveSeq" = r."seq" LEFT JOIN "PayRun" n ON n."seq" = l."runSeq"
      WHERE ${condition}`,
  );
  if (rows.length === 0) return [];
  const flags = await flagsOf(
    db,
    rows.map(({ seq }) => seq),
  );
  return rows.map((row) =>
    nested(
      row,
      flags.filter(({ receiptSeq }) => receiptSeq === row.seq),
    ),
  );
}

/** In no order. Like the two below, it makes no access check. */
export const expensesBySeq = (db: Db, seqs: number[]) => expenseRows(db, sql`r."seq" IN (${join(seqs)})`);

export const expenseById = async (db: Db, id: string) => (await expenseRows(db, sql`r."id" = ${id}`))[0];

export const expenseByKey = async (db: Db, uploaderKey: string, idempotencyKey: string) =>
  (await expenseRows(db, sql`r."uploaderKey" = ${uploaderKey} AND r."idempotencyKey" = ${idempotencyKey}`))[0];

export const seqOf = async (db: Db, id: string) =>
  (await onlyRow<{ seq: number }>(db, sql`SELECT "seq" FROM "Receipt" WHERE "id" = ${id}`)).seq;
