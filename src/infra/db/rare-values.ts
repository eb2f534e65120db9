import type { Filter } from "@/domain/expenses/filters";
import type { Db } from "./client";
import { join, raw, rowsOf, sql, type Sql } from "./sql";

const MAX_FEW = 3000;

/** Each filter's column, and the value that its partial index leaves out. */
const COLUMNS = [
  ["trip", "trip", ""],
  ["project", "project", ""],
  ["kind", "kind", "receipt"],
  ["paid_by", "paidBy", "employee"],
  ["category", "category"],
  ["currency", "currency"],
  ["status", "status"],
] as const;

function holdersOf(column: string, values: string[], usual?: string): Sql {
  const holds = sql`"${raw(column)}" IN (${join(values)})`;
  const own = sql`SELECT "seq" FROM "Receipt" WHERE ${holds} ${raw(usual === undefined ? "" : `AND "${column}" <> '${usual}'`)}`;
  return ["category", "project"].includes(column)
    ? sql`${own} UNION ALL SELECT "receiptSeq" FROM "ExpenseLine" WHERE ${holds}`
    : own;
}

/**
 * The few expenses that a filter's rare value leaves, if it has one. Without this, a list would read the whole table to
 * find that nothing matches. A common value fills its page soon enough.
 */
export async function fewCandidates(db: Db, filter: Filter): Promise<{ seq: number }[] | undefined> {
  for (const [name, column, usual] of COLUMNS) {
    const values: string[] = filter[name] ?? [];
    if (values.length === 0 || values.some((value) => value === usual)) continue;
    const rows = await rowsOf<{ seq: number }>(db, sql`${holdersOf(column, values, usual)} LIMIT ${MAX_FEW}`);
    if (rows.length < MAX_FEW) return [...new Map(rows.map((row) => [row.seq, row])).values()];
  }
  return undefined;
}
