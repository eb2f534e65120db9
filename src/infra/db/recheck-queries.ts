// Finds the expenses that a change of rates, policy or reporting lines can affect.
import type { Status } from "@/domain/approvals/status";
import { SUGGESTED_DAYS } from "@/domain/cards/fit";
import { addDays } from "@/domain/dates/calendar";
import { sql, join, raw, type Sql } from "./sql";

/** Expenses are scanned in order of date within one status, which is the order of an index. */
export interface ScanPosition {
  status: Status;
  expenseDate: string;
  seq: number;
}

export const isOfCategories = (categories: string[]) => sql`(r."isSplit" OR r."category" IN (${join(categories)}))`;

export const isForeign = (home: string) => sql`r."currency" <> ${home}`;

export const isOutsideRuns = raw(`r."payRunId" IS NULL`);

/** Matching compares an expense with a line in another currency at the day's rate. */
export const hasForeignCardLine = (from: string, to: string) =>
  sql`EXISTS (SELECT 1 FROM "CardLine" l WHERE l."personKey" = r."ownerKey" AND l."currency" <> r."currency"
    AND l."date" BETWEEN ${addDays(from, -SUGGESTED_DAYS)} AND ${addDays(to, SUGGESTED_DAYS)})`;

/** Whether an expense goes to managers and, if people are named, by way of one of them. */
export function isRoutedVia(keys?: string[]): Sql {
  const isRouted = sql`SELECT 1 FROM "Approval" a WHERE a."receiptSeq" = r."seq" AND a."steps" > 0`;
  if (!keys) return sql`EXISTS (${isRouted})`;
  const below = sql`WITH RECURSIVE below ("key") AS (SELECT "key" FROM "Person" WHERE "key" IN (${join(keys)})
    UNION SELECT p."key" FROM below JOIN "Person" p ON p."managerKey" = below."key") SELECT "key" FROM below`;
  return sql`EXISTS (${isRouted} AND COALESCE(a."firstKey", r."ownerKey") IN (${below}))`;
}

/** The next expenses of a status, each with whether the condition holds for it. The limit bounds the work of one query. */
export const scanQuery = (after: ScanPosition, lastDay: string, condition: Sql, limit: number) =>
  sql`SELECT r."seq", r."status", r."expenseDate", CASE WHEN ${condition} THEN 1 ELSE 0 END AS "isAffected" FROM "Receipt" r
    WHERE r."status" = ${after.status} AND (r."expenseDate", r."seq") > (${after.expenseDate}, ${after.seq}) AND r."expenseDate" <= ${lastDay}
    ORDER BY r."expenseDate", r."seq" LIMIT ${limit}`;
