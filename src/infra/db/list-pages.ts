// Finds one page of a list. No one plan suits every filter at every size, so the cheap ones are tried first.
import type { Filter } from "@/domain/expenses/filters";
import type { Sort } from "@/domain/expenses/sorts";
import type { Actor } from "@/domain/people/actor";
import type { Db } from "./client";
import { conditions, isNarrow, matching, narrowestOf, wordsOf } from "./expense-queries";
import { sortableCandidates, fewOf, unsortedCandidates, searchCandidates, hasTrigram } from "./list-candidates";
import { raw, sql, join, lookUp, isPostgres, tableOf, rowsOf, type Sql } from "./sql";

/** Where a page ended: the last row's sorted value and upload order. */
export interface Position {
  value: string | number;
  seq: number;
}

const columnOf = (sort: Sort) =>
  sort.endsWith("amount") ? "amount" : sort.endsWith("expense_date") ? "expenseDate" : "seq";

interface Page {
  filter: Filter;
  sort: Sort;
  limit: number;
  after?: Position;
}

const directionOf = (sort: Sort) => raw(sort.startsWith("-") ? "DESC" : "ASC");

function inOrder({ sort, limit, after }: Page, from: Sql, conditions: Sql[], seq = sql`r."seq"`): Sql {
  const column = columnOf(sort) === "seq" ? undefined : raw(`r."${columnOf(sort)}"`);
  const beyond = raw(sort.startsWith("-") ? "<" : ">");
  const where = [...conditions];
  if (after && column) where.push(sql`(${column}, ${seq}) ${beyond} (${after.value}, ${after.seq})`);
  else if (after) where.push(sql`${seq} ${beyond} ${after.seq}`);
  const order = (column ? [column, seq] : [seq]).map((term) => sql`${term} ${directionOf(sort)}`);
  return sql`SELECT r."seq" AS "seq", ${column ?? raw("0")} AS "value" FROM ${from}
    WHERE ${join(where, " AND ")} ORDER BY ${join(order)} LIMIT ${limit}`;
}

export function pageQuery(actor: Actor, page: Page): Sql {
  const { from, where, seq } = matching(actor, page.filter, page.sort);
  return inOrder(page, from, where, seq);
}

/** This many rows fill a page for any filter that matches at least one expense in thirty. */
const NEARBY = 1500;
/** Sorting a common word's matches takes longer than searching this many. */
const NEARBY_FOR_WORDS = 25_000;
/** Some candidates fail the other conditions. */
const CANDIDATES_PER_ROW = 4;

/** The page among rows `n` that are already in its order. */
function among(actor: Actor, page: Page, rows: Sql): Sql {
  const direction = directionOf(page.sort);
  const seq = raw(`n."seq"`);
  const text = wordsOf(page.filter).length > 0 ? lookUp("ReceiptText", "t", seq) : raw("");
  const byValue = columnOf(page.sort) === "seq" ? raw("") : sql`n."value" ${direction},`;
  return sql`SELECT n.* FROM (${rows}) n ${text} ${lookUp("Receipt", "r", seq)}
    WHERE ${join(conditions(actor, page.filter), " AND ")} ORDER BY ${byValue} n."seq" ${direction} LIMIT ${page.limit}`;
}

/** The page among the next expenses in its order. */
export function nearbyQuery(actor: Actor, page: Page, count: number): Sql {
  const { status, from = "", to = "9999" } = page.filter;
  const stretch = [
    status?.length === 1 ? sql`r."status" = ${status[0] ?? ""}` : raw("TRUE"),
    ...(page.sort.endsWith("expense_date") ? [sql`r."expenseDate" BETWEEN ${from} AND ${to}`] : []),
  ];
  return among(actor, page, inOrder({ ...page, limit: count }, sql`"Receipt" r`, stretch));
}

/** The first candidates in the page's order. With OFFSET 0, PostgreSQL cannot walk the sort's own index instead. */
export function firstCandidatesQuery({ filter, sort, after }: Page, count: number): Sql | undefined {
  const candidates = sortableCandidates(filter, columnOf(sort));
  if (!candidates) return undefined;
  const direction = directionOf(sort);
  const beyond = after
    ? sql`WHERE ("value", "seq") ${raw(sort.startsWith("-") ? "<" : ">")} (${columnOf(sort) === "seq" ? after.seq : after.value}, ${after.seq})`
    : raw("");
  return sql`SELECT "seq" FROM (${candidates} ${raw(isPostgres() ? "OFFSET 0" : "")}) c ${beyond}
    ORDER BY "value" ${direction}, "seq" ${direction} LIMIT ${count}`;
}

function pageAmong(db: Db, actor: Actor, page: Page, candidates: { seq: number }[]): Promise<Position[]> {
  const seq = raw(`c."seq"`);
  const text = wordsOf(page.filter).length > 0 ? lookUp("ReceiptText", "t", seq) : raw("");
  const unique = [...new Map(candidates.map((row) => [row.seq, row])).values()];
  const from = sql`${tableOf(unique, { seq: "INTEGER" })} c ${lookUp("Receipt", "r", seq)} ${text}`;
  return rowsOf<Position>(db, inOrder(page, from, conditions(actor, page.filter)));
}

/** Returns undefined unless the candidates are known to contain the whole page. */
async function pageFromCandidates(db: Db, actor: Actor, page: Page): Promise<Position[] | undefined> {
  const few = await fewOf(db, unsortedCandidates(page.filter));
  if (few) return pageAmong(db, actor, page, few);
  const count = Math.min(page.limit * CANDIDATES_PER_ROW, Number.MAX_SAFE_INTEGER);
  const query = firstCandidatesQuery(page, count);
  if (!query) return undefined;
  const first = await rowsOf<{ seq: number }>(db, query);
  const found = await pageAmong(db, actor, page, first);
  return found.length === page.limit || first.length < count ? found : undefined;
}

async function pageFromNearby(db: Db, actor: Actor, page: Page, count: number): Promise<Position[] | undefined> {
  const found = await rowsOf<Position>(db, nearbyQuery(actor, page, count));
  return found.length === page.limit ? found : undefined;
}

async function pageByShortcut(db: Db, actor: Actor, page: Page): Promise<Position[] | undefined> {
  const { filter, sort } = page;
  const hasWords = wordsOf(filter).length > 0;
  if (isNarrow(actor, filter)) {
    // A month or the queue holds tens of thousands of texts, and PostgreSQL takes a tenth of a second over them.
    const isLarge = isPostgres() && ["expenseMonth", "status"].includes(narrowestOf(actor, filter) ?? "");
    const few = isLarge ? await fewOf(db, searchCandidates(filter)) : undefined;
    return few && pageAmong(db, actor, page, few);
  }
  if (!hasWords && unsortedCandidates(filter).length === 0 && !sortableCandidates(filter, "seq")) return undefined;
  const found = (await pageFromNearby(db, actor, page, NEARBY)) ?? (await pageFromCandidates(db, actor, page));
  // SQLite's search index is in the order of upload. Any other order, and PostgreSQL's index, has to sort every match.
  const sortsMatches = isPostgres() ? hasTrigram(filter) : hasWords && columnOf(sort) !== "seq";
  return found ?? (sortsMatches ? pageFromNearby(db, actor, page, NEARBY_FOR_WORDS) : undefined);
}

/** The expenses after a position, in order. */
export const pageOf = async (db: Db, actor: Actor, page: Page): Promise<Position[]> =>
  (await pageByShortcut(db, actor, page)) ?? rowsOf<Position>(db, pageQuery(actor, page));
