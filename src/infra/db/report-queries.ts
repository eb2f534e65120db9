import type { Status } from "@/domain/approvals/status";
import type { Filter } from "@/domain/expenses/filters";
import type { Convertible } from "@/domain/expenses/home-value";
import type { Actor } from "@/domain/people/actor";
import { withoutDuties } from "@/domain/people/permissions";
import { lineConditions, matching, matchingLines } from "./expense-queries";
import type { MaybeSplit } from "./line-queries";
import { join, raw, sql, type Sql } from "./sql";

export interface Sums {
  currency: string;
  count: number;
  /** As text, since a sum may be too large for a number. */
  amount: string;
}

/** Under a filter by category or project, only the matching lines of a split expense count. */
export function totalsByPersonQuery(actor: Actor, filter: Filter): Sql {
  const { from, where } = matching(withoutDuties(actor), filter);
  const amount =
    lineConditions(filter).length > 0
      ? sql`CASE WHEN r."isSplit" THEN (SELECT SUM(l."amount") FROM ${matchingLines(filter)}) ELSE r."amount" END`
      : sql`r."amount"`;
  return sql`SELECT p."employeeId", p."name", g."currency", g."status", g."count", g."amount"
    FROM (SELECT r."ownerKey", r."currency", r."status", COUNT(*) AS "count", CAST(SUM(${amount}) AS TEXT) AS "amount"
      FROM ${from} WHERE ${join(where, " AND ")} GROUP BY r."ownerKey", r."currency", r."status") g
    JOIN "Person" p ON p."key" = g."ownerKey" ORDER BY g."ownerKey", g."currency", g."status"`;
}

/** Each line counts in its own category, and a personal one in none. */
export function totalsByCategoryQuery(actor: Actor, filter: Filter): Sql {
  const { from, where } = matching(withoutDuties(actor), filter);
  return sql`SELECT COALESCE(l."category", r."category") AS "category", r."currency", COUNT(DISTINCT r."seq") AS "count",
      CAST(SUM(COALESCE(l."amount", r."amount")) AS TEXT) AS "amount"
    FROM ${from} LEFT JOIN "ExpenseLine" l ON l."receiptSeq" = r."seq"
    WHERE ${join([...where, ...lineConditions(filter), sql`l."personal" IS NOT TRUE`], " AND ")}
    GROUP BY 2, 1 ORDER BY 2, SUM(COALESCE(l."amount", r."amount")) DESC`;
}

export interface MonthRow extends Convertible, MaybeSplit {
  amount: number;
  ownerKey: string;
  status: Status;
  category: string;
  project: string;
  payRunId: string | null;
  /** The amount that a live run pays for it, or that a returned payment held, and the status of that run. */
  frozen: number | null;
  runStatus: string | null;
}

const isPlainIn = (home: string) => sql`(r."currency" = ${home} AND NOT r."isSplit")`;

/** A month's expenses after a given one. With `exceptPlainIn`, those that `plainSumQuery` adds up are left out. */
export function monthRowsQuery(
  actor: Actor,
  filter: Filter,
  after: number,
  limit: number,
  exceptPlainIn?: string,
): Sql {
  const { from, where } = matching(withoutDuties(actor), filter);
  return sql`SELECT r."seq", r."ownerKey", r."status", r."amount", r."currency", r."expenseDate", r."charged", r."paidBy", r."category",
      r."project", r."isSplit", r."payRunId", n."status" AS "runStatus",
      COALESCE(p."amount", (SELECT o."amount" FROM "PayLine" o WHERE o."runSeq" = r."returnedFrom" AND o."receiptSeq" = r."seq")) AS "frozen"
    FROM ${from} LEFT JOIN "PayLine" p ON p."liveSeq" = r."seq" LEFT JOIN "PayRun" n ON n."seq" = p."runSeq"
    WHERE ${join(where, " AND ")} AND r."seq" > ${after} ${exceptPlainIn ? sql`AND NOT ${isPlainIn(exceptPlainIn)}` : raw("")}
    ORDER BY r."seq" LIMIT ${limit}`;
}

/** Most expenses are in the home currency and not split, so the database can add them up. */
export function plainSumQuery(actor: Actor, filter: Filter, home: string): Sql {
  const { from, where } = matching(withoutDuties(actor), filter);
  return sql`SELECT CAST(COALESCE(SUM(r."amount"), 0) AS TEXT) AS "amount" FROM ${from} WHERE ${join([...where, isPlainIn(home)], " AND ")}`;
}
