import type { Actor } from "@/domain/people/actor";
import { canSee } from "@/domain/people/permissions";
import { monthOf } from "@/domain/dates/calendar";
import { CLAIM_FIELDS, publicClaim, type Claim } from "@/domain/expenses/claim";
import { conflict, notFound } from "@/domain/errors/errors";
import { merchantKey } from "@/domain/expenses/merchant";
import { exactNumber } from "@/domain/money/money";
import type { Region } from "@/domain/reading/reading";
import type { Flag, FlagKind, Expense } from "@/domain/expenses/expense";
import { STATUS_WORDS } from "@/domain/approvals/status";
import { fold } from "@/domain/text/text";
import { fromDecimal } from "@/domain/money/typed-amount";
import type { Db } from "@/infra/db/client";
import type { Prisma } from "@/infra/db/generated/client";
import { expenseById, type ExpenseRow } from "@/infra/db/expense-rows";

/** The only way to one expense. One that the actor may not see is no different from one that does not exist. */
export async function findVisible(db: Db, actor: Actor, id: string): Promise<ExpenseRow> {
  const row = await expenseById(db, id);
  if (!row || !canSee(actor, row)) throw notFound("expense");
  return row;
}

export const claimOf = (row: Omit<Claim, "amount"> & { amount: bigint }): Claim => ({
  merchant: row.merchant,
  amount: exactNumber(row.amount),
  currency: row.currency,
  expenseDate: row.expenseDate,
  category: row.category,
  description: row.description,
});

export const claimColumns = (claim: Claim) => ({
  ...claim,
  expenseMonth: monthOf(claim.expenseDate),
  merchantKey: merchantKey(claim.merchant),
});

export const searchText = (claim: Claim, readText = "") => fold(`${claim.merchant} ${claim.description} ${readText}`);

export const fieldsIn = (names: string) => CLAIM_FIELDS.filter((name) => names.split(" ").includes(name));

function presentReading({ reading, currency }: ExpenseRow): Expense["reading"] {
  return {
    status: !reading ? "pending" : reading.problem ? "failed" : "done",
    merchant: reading?.merchant ?? null,
    expense_date: reading?.expenseDate ?? null,
    amount_cents: reading?.amount ? fromDecimal(reading.amount, reading.currency ?? currency) : null,
    currency: reading?.currency ?? null,
    total_region: reading?.totalRegion ? (JSON.parse(reading.totalRegion) as Region) : null,
  };
}

/** Even that a twin exists would tell of an expense that the actor may not see, so such a flag is left out whole. */
const presentFlags = (actor: Actor, { flags }: ExpenseRow): Flag[] =>
  flags
    .filter(({ other }) => !other || canSee(actor, other))
    .map(({ kind, message, other }) => ({ kind: kind as FlagKind, message, ...(other && { receipt_id: other.id }) }));

export const presentExpense = (actor: Actor, row: ExpenseRow): Expense => ({
  id: row.id,
  employee_id: row.owner.employeeId,
  employee_name: row.owner.name,
  ...publicClaim(claimOf(row)),
  original_filename: row.originalFilename,
  stored_path: row.storedPath,
  content_type: row.contentType,
  file_size: row.fileSize,
  checksum_sha256: row.checksum,
  status: row.status,
  notes: row.notes,
  version: row.version,
  created_at: row.createdAt.toISOString(),
  submitted_at: row.submittedAt?.toISOString() ?? null,
  flags: presentFlags(actor, row),
  reading: presentReading(row),
  read_fields: fieldsIn(row.readFields),
  pay_run_id: row.payRunId,
  paid_at: row.payLine?.paidAt?.toISOString() ?? null,
  payout: row.payLine && {
    amount_cents: exactNumber(row.payLine.amount),
    currency: row.payLine.currency,
    rate: row.payLine.rate,
    rate_date: row.payLine.rateDate,
  },
});

/** Tells whoever acts on an old version who got there first. */
export async function requireVersion(db: Db, row: ExpenseRow, seen: number | null | undefined): Promise<void> {
  if (seen === undefined || seen === null || seen === row.version) return;
  const last = await db.historyEntry.findFirst({
    where: { subject: "receipt", subjectId: row.id },
    orderBy: { seq: "desc" },
  });
  const state = STATUS_WORDS[row.status].toLowerCase();
  throw conflict(
    "stale",
    `${last?.actorName ?? "Someone"} changed this expense after you opened it. It is now: ${state}.`,
  );
}

export function requireOutsidePayRun(row: ExpenseRow): void {
  if (row.payRunId) throw conflict("in_pay_run", "This expense is in a pay run, so it cannot change.");
}

/** Writes a person's change. The condition on the version makes a lost update an error. */
export async function saveChange(tx: Db, row: ExpenseRow, data: Prisma.ReceiptUpdateInput): Promise<void> {
  await tx.receipt.update({
    where: { seq: row.seq, version: row.version, payRunId: null },
    data: { ...data, version: row.version + 1 },
    select: { seq: true },
  });
}
