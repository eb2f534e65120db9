// A list's filters as SQL. Prisma's own cursor and `contains` read the whole table.
import { lastDayOf } from "@/domain/dates/calendar";
import { keysWith, FIELDS } from "@/domain/expenses/fields";
import type { Filter } from "@/domain/expenses/filters";
import { searchTerms } from "@/domain/expenses/search";
import type { Sort } from "@/domain/expenses/sorts";
import { personKey, type Actor } from "@/domain/people/actor";
import { can, visibleTo } from "@/domain/people/permissions";
import { IS_OPEN } from "./flag-queries";
import { isPostgres, join, raw, sql, unindexed, lookUp, type Sql } from "./sql";
import { approvalConditions, isVisible } from "./visibility";

const hasVisibleFlag = (actor: Actor) =>
  sql`EXISTS (SELECT 1 FROM "Flag" f LEFT JOIN "Receipt" o ON o."seq" = f."otherSeq"
    WHERE f."receiptSeq" = r."seq" AND ${IS_OPEN} ${raw(can(actor, "manage:cards") ? "" : `AND f."code" <> 'colleague_card'`)}
      AND (f."otherSeq" IS NULL OR ${isVisible(actor, raw("o"), true)}))`;

/** To someone who may not see an expense's payment it is unpaid, as its `paid_at` says. */
function isPaidFor(actor: Actor): Sql {
  const isPaid = sql`COALESCE(r."payRunId", '') IN (SELECT "id" FROM "PayRun" WHERE "status" = 'paid')`;
  return can(actor, "manage:pay_runs")
    ? sql`(${isPaid})`
    : sql`(${isPaid} AND ${unindexed(sql`r."ownerKey"`)} = ${actor.key})`;
}

/** The index holds every run of three characters. It narrows the search, and `instr` then decides. */
function trigramsOf(terms: string[][]): string {
  const trigrams = terms.flatMap(([first = "", ...others]) => {
    const letters = [...first];
    const all = letters.slice(2).map((_, start) => letters.slice(start, start + 3).join(""));
    return all.filter((trigram) => others.every((spelling) => spelling.includes(trigram)));
  });
  return [...new Set(trigrams)].map((trigram) => `"${trigram.replaceAll('"', '""')}"`).join(" ");
}

/**
 * SQLite is given no statistics, so that a plan is the same at any size. The narrowest filter picks the index:
 * a person, then a month, then a single status. The others are only checked.
 */
export function narrowestOf(actor: Actor, filter: Filter) {
  if (!visibleTo(actor).sentOrUploadedBy) return actor.duties ? "seq" : "ownerKey";
  if (filter.employee_id?.length) return "ownerKey";
  if (filter.month) return "expenseMonth";
  return filter.waiting_for || filter.taken_back || filter.status?.length === 1 ? "status" : undefined;
}

/** Whether that index leaves few expenses at any size. Most are approved. */
export function isNarrow(actor: Actor, filter: Filter): boolean {
  const narrowest = narrowestOf(actor, filter);
  return narrowest === "status" && !filter.waiting_for && !filter.taken_back
    ? ["draft", "pending_review"].includes(filter.status?.[0] ?? "")
    : Boolean(narrowest);
}

export const wordsOf = ({ q = "" }: Filter) => searchTerms(q);

export function containsText(text: string): Sql {
  // The first word has no space before it. The bare column is kept otherwise, since PostgreSQL's index is on that.
  const folded = raw(text.startsWith(" ") ? `(' ' || t."folded")` : `t."folded"`);
  return isPostgres()
    ? sql`${folded} LIKE ${`%${text.replace(/[\\%_]/g, "\\$&")}%`}`
    : sql`instr(${folded}, ${text}) > 0`;
}

/** What the filter asks of one line. `l` is a stored line, or all null where the expense is not split. */
export const lineConditions = (filter: Filter, hasLine = true): Sql[] =>
  (["category", "project"] as const).flatMap((name) => {
    const column = raw(hasLine ? `COALESCE(l."${name}", r."${name}")` : `r."${name}"`);
    return filter[name]?.length ? [sql`${column} IN (${join(filter[name])})`] : [];
  });

export const matchingLines = (filter: Filter) =>
  sql`"ExpenseLine" l WHERE l."receiptSeq" = r."seq" AND ${join(lineConditions(filter), " AND ")}`;

function hasMatchingLine(filter: Filter): Sql[] {
  const own = lineConditions(filter, false);
  if (own.length === 0) return [];
  return [
    sql`CASE WHEN r."isSplit" THEN EXISTS (SELECT 1 FROM ${matchingLines(filter)}) ELSE ${join(own, " AND ")} END`,
  ];
}

export function conditions(actor: Actor, filter: Filter, sort?: Sort): Sql[] {
  const narrowest = narrowestOf(actor, filter);
  // Sorted by date, a month is a range of the date index.
  const leading = narrowest === "expenseMonth" && sort?.endsWith("expense_date") ? "expenseDate" : narrowest;
  const leads = (name: string) => name === leading || (name === "expenseDate" && (leading ?? "status") === "status");
  const column = (name: string) => (leads(name) ? sql`r."${raw(name)}"` : unindexed(sql`r."${raw(name)}"`));
  const anyOf = (name: string, values?: string[]) =>
    values?.length ? [sql`${column(name)} IN (${join(values)})`] : [];

  // What waits for a manager is a small part of all that they can see, and is found without the rest.
  const isManagersQueue = filter.waiting_for === "me" && narrowest === "seq";
  const where = [
    ...(isManagersQueue ? [] : [isVisible(actor, raw("r"), filter.taken_back)]),
    ...approvalConditions(actor, filter),
    ...anyOf("status", filter.waiting_for && ["pending_review"]),
    ...anyOf("status", filter.taken_back ? ["draft"] : []),
    ...anyOf("ownerKey", filter.employee_id?.map(personKey)),
    ...anyOf("status", filter.status),
    ...hasMatchingLine(filter),
    ...anyOf("kind", filter.kind),
    ...keysWith("isFilter").flatMap((key) =>
      key === "category" || key === "project" ? [] : anyOf(key, filter[FIELDS[key].name]),
    ),
  ];
  if (filter.month && leading === "expenseDate")
    where.push(sql`r."expenseDate" BETWEEN ${`${filter.month}-01`} AND ${lastDayOf(filter.month)}`);
  else if (filter.month) where.push(sql`${column("expenseMonth")} = ${filter.month}`);
  if (filter.from) where.push(sql`${column("expenseDate")} >= ${filter.from}`);
  if (filter.to) where.push(sql`${column("expenseDate")} > '' AND ${column("expenseDate")} <= ${filter.to}`);
  if (filter.taken_back) where.push(sql`r."submittedAt" IS NOT NULL`);
  if (filter.taken_back === false)
    where.push(sql`(${unindexed(sql`r."status"`)} <> 'draft' OR r."submittedAt" IS NULL)`);
  if (filter.flagged && !isNarrow(actor, filter)) where.push(sql`r."seq" IN (SELECT "receiptSeq" FROM "Flag")`);
  if (filter.paid !== undefined) where.push(filter.paid ? isPaidFor(actor) : sql`NOT ${isPaidFor(actor)}`);
  if (filter.flagged !== undefined) where.push(sql`${raw(filter.flagged ? "" : "NOT")} ${hasVisibleFlag(actor)}`);
  for (const spellings of wordsOf(filter)) where.push(sql`(${join(spellings.map(containsText), " OR ")})`);
  return where;
}

/** SQLite reads the tables of a CROSS JOIN in the order given. PostgreSQL chooses by its statistics. */
export function matching(actor: Actor, filter: Filter, sort?: Sort): { from: Sql; where: Sql[]; seq: Sql } {
  const where = conditions(actor, filter, sort);
  const words = wordsOf(filter);
  const seq = sql`r."seq"`;
  if (words.length === 0) return { from: sql`"Receipt" r`, where, seq };
  if (isNarrow(actor, filter)) return { from: sql`"Receipt" r ${lookUp("ReceiptText", "t", seq)}`, where, seq };
  if (isPostgres()) return { from: sql`"Receipt" r JOIN "ReceiptText" t ON t."seq" = r."seq"`, where, seq };
  const trigrams = trigramsOf(words);
  if (!trigrams)
    return { from: sql`"ReceiptText" t CROSS JOIN "Receipt" r ON r."seq" = t."seq"`, where, seq: sql`t."seq"` };
  return {
    from: sql`"ReceiptSearch" s CROSS JOIN "Receipt" r ON r."seq" = s.rowid CROSS JOIN "ReceiptText" t ON t."seq" = r."seq"`,
    where: [sql`"ReceiptSearch" MATCH ${trigrams}`, ...where],
    seq: sql`s.rowid`,
  };
}
