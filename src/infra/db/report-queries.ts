import type { Filter } from "@/domain/expenses/filters";
import type { Actor } from "@/domain/people/actor";
import { lineConditions, matching, matchingLines } from "./expense-queries";
import { join, sql, type Sql } from "./sql";

export interface Sums {
  currency: string;
  count: number;
  amount: number;
}

/** Under a filter by category or project, only the matching lines of a split expense count. */
export function totalsByPersonQuery(actor: Actor, filter: Filter): Sql {
  const { from, where } = matching(actor, filter);
  const amount =
    lineConditions(filter).length > 0
      ? sql`CASE WHEN r."isSplit" THEN (SELECT SUM(l."amount") FROM ${matchingLines(filter)}) ELSE r."amount" END`
      : sql`r."amount"`;
  return sql`SELECT p."employeeId", p."name", g."currency", g."status", g."count", g."amount"
    FROM (SELECT r."ownerKey", r."currency", r."status", COUNT(*) AS "count", CAST(SUM(${amount}) AS BIGINT) AS "amount"
      FROM ${from} WHERE ${join(where, " AND ")} GROUP BY r."ownerKey", r."currency", r."status") g
    JOIN "Person" p ON p."key" = g."ownerKey" ORDER BY g."ownerKey", g."currency", g."status"`;
}

/** Each line counts in its own category, and a personal one in none. */
export function totalsByCategoryQuery(actor: Actor, filter: Filter): Sql {
  const { from, where } = matching(actor, filter);
  return sql`SELECT COALESCE(l."category", r."category") AS "category", r."currency", COUNT(DISTINCT r."seq") AS "count",
      CAST(SUM(COALESCE(l."amount", r."amount")) AS BIGINT) AS "amount"
    FROM ${from} LEFT JOIN "ExpenseLine" l ON l."receiptSeq" = r."seq"
    WHERE ${join([...where, ...lineConditions(filter), sql`l."personal" IS NOT TRUE`], " AND ")}
    GROUP BY 2, 1 ORDER BY 2, 4 DESC`;
}
