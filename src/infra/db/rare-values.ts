import type { Filter } from "@/domain/expenses/filters";
import { searchTerms } from "@/domain/expenses/search";
import type { Db } from "./client";
import { isPostgres, join, raw, rowsOf, type Sql, sql } from "./sql";

const MAX_FEW = 3000;

/** Each filter's column, and the value that its partial index leaves out. */
const COLUMNS = [
  ["trip", "trip", ""],
  ["project", "project", ""],
  ["kind", "kind", "receipt"],
  ["paid_by", "paidBy", "employee"],
  ["category", "category", ""],
  ["currency", "currency", ""],
  ["status", "status"],
] as const;

function holdersOf(column: string, values: string[], usual?: string): Sql {
  const holds = sql`"${raw(column)}" IN (${join(values)})`;
  const own = sql`SELECT "seq" FROM "Receipt" WHERE ${holds} ${raw(usual === undefined ? "" : `AND "${column}" <> '${usual}'`)}`;
  return ["category", "project"].includes(column)
    ? sql`${own} UNION ALL SELECT "receiptSeq" FROM "ExpenseLine" WHERE ${holds}`
    : own;
}

/** One or two letters are the start of a trigram, except at a text's very end. There stands its amount, if it has one. */
const holdersOfLetters = (letters: string) =>
  sql`SELECT "doc" AS "seq" FROM "ReceiptTerms" WHERE "term" >= ${letters} AND "term" <= ${`${letters}\u{10ffff}`}
    UNION ALL SELECT "seq" FROM "Receipt" WHERE "amount" = 0`;

/**
 * The few expenses that a filter's rare value leaves, if it has one. Without this, a list would read the whole table to
 * find that nothing matches. A common value fills its page soon enough.
 */
export async function fewCandidates(db: Db, filter: Filter): Promise<{ seq: number }[] | undefined> {
  const ofValues = COLUMNS.flatMap(([name, column, usual]) => {
    const values: string[] = filter[name] ?? [];
    return values.length === 0 || values.some((value) => value === usual) ? [] : holdersOf(column, values, usual);
  });
  const short = isPostgres()
    ? []
    : searchTerms(filter.q ?? "").filter((spellings) => /^\p{L}{1,2}$/u.test(spellings.join()));
  for (const query of [...ofValues, ...short.slice(0, 3).flat().map(holdersOfLetters)]) {
    const rows = await rowsOf<{ seq: number }>(db, sql`${query} LIMIT ${MAX_FEW}`);
    if (rows.length < MAX_FEW) return [...new Map(rows.map((row) => [row.seq, row])).values()];
  }
  return undefined;
}
