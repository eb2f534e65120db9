// Prisma takes seven queries and ten times as long to load expenses with what belongs to them.
import type { TypedLine } from "@/domain/expenses/lines";
import { APPROVAL_COLUMNS, approvalIn, type ApprovalRow, type JoinedApproval } from "./approval-queries";
import { bookingsOf } from "./booking-queries";
import type { Db } from "./client";
import { filesOf, type FileRow } from "./file-queries";
import { flagsOf, type FlagRow } from "./flag-queries";
import type { Person, Receipt } from "./generated/client";
import { typedLinesOf } from "./line-queries";
import { join, rowsOf, sql, type Sql } from "./sql";

/** What a live run has frozen for an expense, in the run's currency. */
export interface Frozen {
  amount: number;
  currency: string;
  rate: string;
  rateDate: string;
  paidAt: Date | null;
}

interface Columns extends Omit<Receipt, "amount" | "tax" | "charged"> {
  amount: number;
  tax: number | null;
  charged: number | null;
}

export interface ExpenseRow extends Columns {
  owner: Pick<Person, "employeeId" | "name">;
  /** The owner's manager. */
  managerKey: string | null;
  approval: ApprovalRow | null;
  files: FileRow[];
  lines: TypedLine[];
  flags: FlagRow[];
  payLine: Frozen | null;
  booking: Frozen | null;
}

/** SQLite returns milliseconds, and PostgreSQL a Date. */
type Instant = Date | number;

interface Joined extends Omit<Columns, "createdAt" | "submittedAt">, JoinedApproval {
  managerKey: string | null;
  createdAt: Instant;
  submittedAt: Instant | null;
  employeeId: string;
  name: string;
  paidAmount: number | null;
  paidCurrency: string | null;
  paidAt: Instant | null;
  rate: string;
  rateDate: string;
}

const dateOf = (instant: Instant | null) => (instant === null ? null : new Date(instant));

const payLineOf = ({ paidAmount: amount, paidCurrency: currency, paidAt, rate, rateDate }: Joined) =>
  amount === null || currency === null ? null : { amount, currency, paidAt: dateOf(paidAt), rate, rateDate };

async function expenseRows(db: Db, condition: Sql): Promise<ExpenseRow[]> {
  const rows = await rowsOf<Joined>(
    db,
    sql`SELECT r.*, p."employeeId", p."name", p."managerKey", ${APPROVAL_COLUMNS},
        l."amount" AS "paidAmount", l."rate", l."rateDate", n."currency" AS "paidCurrency", n."paidAt"
      FROM "Receipt" r JOIN "Person" p ON p."key" = r."ownerKey"
        LEFT JOIN "PayLine" l ON l."liveSeq" = r."seq" LEFT JOIN "PayRun" n ON n."seq" = l."runSeq" AND n."status" <> 'cancelled'
        LEFT JOIN "Approval" a ON a."receiptSeq" = r."seq" LEFT JOIN "Person" w ON w."key" = a."waitingKey"
      WHERE ${condition}`,
  );
  if (rows.length === 0) return [];
  const seqs = rows.map(({ seq }) => seq);
  const files = await filesOf(db, seqs);
  const lines = await typedLinesOf(db, rows);
  const flags = await flagsOf(db, seqs);
  const bookings = await bookingsOf(db, rows);
  const bookingOf = (seq: number) => {
    const booking = bookings(seq);
    return booking ? { ...booking, paidAt: dateOf(booking.paidAt) } : null;
  };
  return rows.map((row) => ({
    ...row,
    isRefund: Boolean(row.isRefund),
    isSplit: Boolean(row.isSplit),
    createdAt: new Date(row.createdAt),
    submittedAt: dateOf(row.submittedAt),
    owner: { employeeId: row.employeeId, name: row.name },
    approval: approvalIn(row),
    files: files(row.seq),
    lines: lines(row.seq),
    flags: flags(row.seq),
    payLine: payLineOf(row),
    booking: bookingOf(row.seq),
  }));
}

/** The rows come in no order. No function in this file checks access. */
export const expensesBySeq = async (db: Db, seqs: number[]) =>
  seqs.length === 0 ? [] : expenseRows(db, sql`r."seq" IN (${join(seqs)})`);

export async function expenseBySeq(db: Db, seq: number): Promise<ExpenseRow> {
  const [row] = await expensesBySeq(db, [seq]);
  if (!row) throw new Error(`There is no expense ${seq}.`);
  return row;
}

export const expenseById = async (db: Db, id: string) => (await expenseRows(db, sql`r."id" = ${id}`))[0];

export const expenseByKey = async (db: Db, uploaderKey: string, idempotencyKey: string) =>
  (await expenseRows(db, sql`r."uploaderKey" = ${uploaderKey} AND r."idempotencyKey" = ${idempotencyKey}`))[0];
