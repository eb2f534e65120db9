// All hand-written SQL over receipts. Prisma's own cursor and `contains` read the whole table.
import { hasRole, personKey, type Actor } from "@/domain/access";
import { lastDayOf } from "@/domain/calendar";
import type { Filter } from "@/domain/filters";
import type { Sort } from "@/domain/sorts";
import { fold } from "@/domain/text";
import { isPostgres, join, raw, sql, unindexed, type Sql } from "./sql";

/** `canSee` as a condition. Every query over many receipts starts from it. */
function visibleTo(actor: Actor, r = raw("r")): Sql {
  if (!hasRole(actor, "finance")) return sql`${r}."ownerKey" = ${actor.key}`;
  // Or the planner would try three indexes and sort their union.
  const column = (name: string) => unindexed(sql`${r}."${raw(name)}"`);
  return sql`(${column("status")} <> 'draft' OR ${column("ownerKey")} = ${actor.key} OR ${column("uploaderKey")} = ${actor.key})`;
}

const hasVisibleFlag = (actor: Actor) =>
  sql`EXISTS (SELECT 1 FROM "Flag" f LEFT JOIN "Receipt" o ON o."seq" = f."otherSeq"
    WHERE f."receiptSeq" = r."seq" AND (f."otherSeq" IS NULL OR ${visibleTo(actor, raw("o"))}))`;

/** The index holds every run of three characters. It narrows the search, and `instr` then decides. */
function trigramsOf(words: string[]): string {
  const trigrams = words.flatMap((word) => {
    const letters = [...word];
    return letters.slice(2).map((_, start) => letters.slice(start, start + 3).join(""));
  });
  return [...new Set(trigrams)].map((trigram) => `"${trigram.replaceAll('"', '""')}"`).join(" ");
}

/**
 * SQLite is given no statistics, so that a plan is the same at any size. The narrowest filter picks the index:
 * a person, then a month, then a single status. The others are only checked.
 */
function narrowestOf(actor: Actor, filter: Filter) {
  if (!hasRole(actor, "finance") || filter.employee_id?.length) return "ownerKey";
  if (filter.month) return "expenseMonth";
  return filter.status?.length === 1 ? "status" : undefined;
}

function matching(actor: Actor, filter: Filter, sort?: Sort): { from: Sql; where: Sql[]; seq: Sql } {
  const narrowest = narrowestOf(actor, filter);
  // A month in order of date is a stretch of the dates' own index.
  const leading = narrowest === "expenseMonth" && sort?.endsWith("expense_date") ? "expenseDate" : narrowest;
  const leads = (name: string) => name === leading || (name === "expenseDate" && (leading ?? "status") === "status");
  const column = (name: string) => (leads(name) ? sql`r."${raw(name)}"` : unindexed(sql`r."${raw(name)}"`));
  const anyOf = (name: string, values?: string[]) =>
    values?.length ? [sql`${column(name)} IN (${join(values)})`] : [];

  const where = [
    visibleTo(actor),
    ...anyOf("ownerKey", filter.employee_id?.map(personKey)),
    ...anyOf("status", filter.status),
    ...anyOf("category", filter.category),
    ...anyOf("currency", filter.currency),
  ];
  if (filter.month && leading === "expenseDate")
    where.push(sql`r."expenseDate" BETWEEN ${`${filter.month}-01`} AND ${lastDayOf(filter.month)}`);
  else if (filter.month) where.push(sql`${column("expenseMonth")} = ${filter.month}`);
  if (filter.from) where.push(sql`${column("expenseDate")} >= ${filter.from}`);
  if (filter.to) where.push(sql`${column("expenseDate")} > '' AND ${column("expenseDate")} <= ${filter.to}`);
  if (filter.flagged && !narrowest) where.push(sql`r."seq" IN (SELECT "receiptSeq" FROM "Flag")`);
  if (filter.paid !== undefined) {
    where.push(
      sql`COALESCE(r."payRunId", '') ${raw(filter.paid ? "IN" : "NOT IN")} (SELECT "id" FROM "PayRun" WHERE "status" = 'paid')`,
    );
  }
  if (filter.flagged !== undefined) where.push(sql`${raw(filter.flagged ? "" : "NOT")} ${hasVisibleFlag(actor)}`);

  const words = fold(filter.q ?? "")
    .split(" ")
    .filter(Boolean);
  if (words.length === 0) return { from: sql`"Receipt" r`, where, seq: sql`r."seq"` };

  if (isPostgres()) {
    where.push(...words.map((word) => sql`t."folded" LIKE ${`%${word.replace(/[\\%_]/g, "\\$&")}%`}`));
    return { from: sql`"Receipt" r JOIN "ReceiptText" t ON t."seq" = r."seq"`, where, seq: sql`r."seq"` };
  }
  where.push(...words.map((word) => sql`instr(t."folded", ${word}) > 0`));
  const trigrams = trigramsOf(words);
  const isNarrow = narrowest === "status" ? ["draft", "pending_review"].includes(filter.status?.[0] ?? "") : narrowest;
  if (isNarrow || !trigrams) {
    return { from: sql`"Receipt" r CROSS JOIN "ReceiptText" t ON t."seq" = r."seq"`, where, seq: sql`r."seq"` };
  }
  return {
    from: sql`"ReceiptSearch" s CROSS JOIN "Receipt" r ON r."seq" = s.rowid CROSS JOIN "ReceiptText" t ON t."seq" = r."seq"`,
    where: [sql`"ReceiptSearch" MATCH ${trigrams}`, ...where],
    seq: sql`s.rowid`,
  };
}

/** Where a page ended: the last row's sorted value and upload order. */
export interface Position {
  value: string | number;
  seq: number;
}

const SORTED_COLUMNS: Record<string, Sql> = { expense_date: sql`r."expenseDate"`, amount: sql`r."amount"` };

/** The receipts after a position, in order. */
export function pageQuery(actor: Actor, filter: Filter, sort: Sort, limit: number, after?: Position): Sql {
  const { from, where, seq } = matching(actor, filter, sort);
  const descending = sort.startsWith("-");
  const column = SORTED_COLUMNS[sort.replace("-", "")];
  const beyond = raw(descending ? "<" : ">");
  if (after && column) where.push(sql`(${column}, ${seq}) ${beyond} (${after.value}, ${after.seq})`);
  else if (after) where.push(sql`${seq} ${beyond} ${after.seq}`);
  const order = (column ? [column, seq] : [seq]).map((term) => sql`${term} ${raw(descending ? "DESC" : "ASC")}`);
  return sql`SELECT r."seq" AS "seq", ${column ?? raw("0")} AS "value" FROM ${from}
    WHERE ${join(where, " AND ")} ORDER BY ${join(order)} LIMIT ${limit}`;
}

export interface Sums {
  currency: string;
  count: number;
  amount: number;
}

export function totalsByPersonQuery(actor: Actor, filter: Filter): Sql {
  const { from, where } = matching(actor, filter);
  return sql`SELECT p."employeeId", p."name", g."currency", g."status", g."count", g."amount"
    FROM (SELECT r."ownerKey", r."currency", r."status", COUNT(*) AS "count", CAST(SUM(r."amount") AS BIGINT) AS "amount"
      FROM ${from} WHERE ${join(where, " AND ")} GROUP BY r."ownerKey", r."currency", r."status") g
    JOIN "Person" p ON p."key" = g."ownerKey" ORDER BY g."ownerKey", g."currency", g."status"`;
}

export function totalsByCategoryQuery(actor: Actor, filter: Filter): Sql {
  const { from, where } = matching(actor, filter);
  return sql`SELECT r."category", r."currency", COUNT(*) AS "count", CAST(SUM(r."amount") AS BIGINT) AS "amount"
    FROM ${from} WHERE ${join(where, " AND ")} GROUP BY r."currency", r."category" ORDER BY r."currency", 4 DESC`;
}
