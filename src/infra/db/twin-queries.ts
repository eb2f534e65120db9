// Finds the expenses that an expense has to be compared with. Every upload runs these, so they are raw SQL.
import { MAX_PER_DIEM_DAYS } from "@/domain/allowances/meals";
import type { Status } from "@/domain/approvals/status";
import { MAX_TIP } from "@/domain/cards/fit";
import { monthOf, addDays, monthsBetween } from "@/domain/dates/calendar";
import { isMeal } from "@/domain/objections/allowances";
import { MAX_DAYS_FROM_PAPER } from "@/domain/objections/evidence";
import type { Examined } from "@/domain/objections/examined";
import { MAX_DAYS_TO_CARD } from "@/domain/objections/same-purchase";
import type { Db } from "./client";
import type { NewFile } from "./file-queries";
import { join, raw, rowsOf, sql, unindexed, lookUp, byIndex, type Sql } from "./sql";

// SQLite plans a statement again each time if its limit, or a value that a partial index may hold, is a parameter.
const MAX_TWINS = raw("200");
const MAX_UNDER_KEY = raw("50");
const MAX_COMPARED = 1000;

interface WithFiles {
  files: Pick<NewFile, "checksum" | "storedPath">[];
}

// Files are told apart by their paths, because the rows of a large demo share files and are not copies.
const pathsOf = ({ files }: WithFiles) => join(files.map(({ storedPath }) => storedPath));

const holdersOfFiles = (expense: WithFiles) =>
  sql`SELECT "receiptSeq" AS "seq" FROM "ExpenseFile"
    WHERE "checksum" IN (${join(expense.files.map(({ checksum }) => checksum))}) AND "storedPath" NOT IN (${pathsOf(expense)})`;

export async function hasSameFileAs(db: Db, expense: WithFiles, status: Status): Promise<boolean> {
  if (expense.files.length === 0) return false;
  const query = sql`SELECT r."status" FROM (${holdersOfFiles(expense)}) h ${lookUp("Receipt", "r", sql`h."seq"`)}`;
  return (await rowsOf<{ status: Status }>(db, query)).some((row) => row.status === status);
}

function withSameAmountAndDay(expense: Examined, amount: number): Sql {
  const isOther =
    expense.files.length === 0
      ? raw("")
      : sql`AND NOT EXISTS (SELECT 1 FROM "ExpenseFile" f WHERE f."receiptSeq" = r."seq" AND f."storedPath" IN (${pathsOf(expense)}))`;
  return sql`SELECT r."seq" FROM "Receipt" r
    WHERE r."expenseMonth" = ${monthOf(expense.expenseDate)} AND r."amount" = ${amount} AND ${unindexed(sql`r."expenseDate"`)} = ${expense.expenseDate}
      AND ${unindexed(sql`r."currency"`)} = ${expense.currency} AND ${unindexed(sql`r."kind"`)} = 'receipt' ${isOther} ORDER BY r."seq" LIMIT ${MAX_TWINS}`;
}

const allowancesBetween = ({ ownerKey }: Examined, first: string, last: string) =>
  sql`SELECT "seq" FROM "Receipt" ${byIndex("Receipt_allowances_idx")}
    WHERE "ownerKey" = ${ownerKey} AND "kind" <> 'receipt' AND "expenseDate" BETWEEN ${first} AND ${last}`;

/** The newest expenses with a fingerprint. */
const filedUnder = (key: string) =>
  sql`SELECT "seq" FROM "Fingerprint" WHERE "key" = ${key} ORDER BY "seq" DESC LIMIT ${MAX_UNDER_KEY}`;

const daysAround = (first: string, last: string, days: number) => [addDays(first, -days), addDays(last, days)] as const;

const receiptsBetween = ({ ownerKey }: Examined, first: string, last: string) =>
  sql`SELECT "seq" FROM "Receipt" ${byIndex("Receipt_report_idx")}
    WHERE "expenseMonth" IN (${join(monthsBetween(first, last))}) AND "ownerKey" = ${ownerKey} AND "expenseDate" BETWEEN ${first} AND ${last}`;

/** The owner's expenses of about that amount and day that the other party paid. */
function withOtherPayer(expense: Examined, amount: number): Sql {
  const [first, last] = daysAround(expense.expenseDate, expense.expenseDate, MAX_DAYS_TO_CARD);
  if (expense.paidBy === "company")
    return sql`${receiptsBetween(expense, first, last)} AND "amount" BETWEEN ${Math.floor(amount / (1 + MAX_TIP))} AND ${amount}
      AND "paidBy" = 'employee' LIMIT ${MAX_TWINS}`;
  return sql`SELECT "seq" FROM "Receipt" ${byIndex("Receipt_companyPaid_idx")}
    WHERE "ownerKey" = ${expense.ownerKey} AND "paidBy" <> 'employee' AND "expenseDate" BETWEEN ${first} AND ${last}
      AND ${unindexed(sql`"amount"`)} BETWEEN ${amount} AND ${Math.ceil(amount * (1 + MAX_TIP))} LIMIT ${MAX_TWINS}`;
}

function withLikeClaim(expense: Examined): Sql[] {
  const { allowance, amount, expenseDate: day } = expense;
  if (allowance?.kind === "per_diem")
    return [
      allowancesBetween(expense, allowance.start, "9999"),
      receiptsBetween(expense, ...daysAround(allowance.start, allowance.end, MAX_DAYS_FROM_PAPER)),
    ];
  if (allowance) return [allowancesBetween(expense, day, day)];
  if (day === "") return [];
  // A per diem is dated on its last day.
  const perDiems = isMeal(expense)
    ? [
        sql`${allowancesBetween(expense, addDays(day, -MAX_DAYS_FROM_PAPER), addDays(day, MAX_DAYS_FROM_PAPER + MAX_PER_DIEM_DAYS))} AND "kind" = 'per_diem'`,
      ]
    : [];
  return amount === null
    ? perDiems
    : [withSameAmountAndDay(expense, amount), withOtherPayer(expense, amount), ...perDiems];
}

/** `keys` are the fingerprints of its papers. */
export async function candidateTwins(db: Db, expense: Examined, keys: string[]): Promise<number[]> {
  const queries = [
    ...(expense.files.length > 0 ? [holdersOfFiles(expense)] : []),
    ...withLikeClaim(expense),
    ...keys.map(filedUnder),
  ].map((query) => sql`SELECT "seq" FROM (${query}) c`);
  const rows = queries.length === 0 ? [] : await rowsOf<{ seq: number }>(db, join(queries, " UNION ALL "));
  return [...new Set(rows.map(({ seq }) => seq))].filter((seq) => seq !== expense.seq).slice(0, MAX_COMPARED);
}
