import { exactNumber } from "@/domain/money";
import { settings } from "../settings";
import type { Db } from "./client";

export const isPostgres = () => settings().POSTGRES_URL !== undefined;

type Value = string | number;

/** A piece of SQL with its values kept apart. Prisma's own is recognised by class, which two bundles do not share. */
export interface Sql {
  text: string;
  values: Value[];
}

/** Text that the code chose, never the user. */
export const raw = (text: string): Sql => ({ text, values: [] });

const asSql = (part: Sql | Value): Sql => (typeof part === "object" ? part : { text: "?", values: [part] });

export function sql(texts: TemplateStringsArray, ...parts: (Sql | Value)[]): Sql {
  const pieces = parts.map(asSql);
  return {
    text: texts.map((text, index) => text + (pieces[index]?.text ?? "")).join(""),
    values: pieces.flatMap((piece) => piece.values),
  };
}

export function join(parts: (Sql | Value)[], separator = ", "): Sql {
  const pieces = parts.map(asSql);
  return { text: pieces.map((piece) => piece.text).join(separator), values: pieces.flatMap((piece) => piece.values) };
}

/** Rows as a table in one value, for statements over thousands of them. */
export function tableOf<Row>(
  rows: Row[],
  columns: Partial<Record<keyof Row & string, "TEXT" | "INTEGER" | "BIGINT">>,
): Sql {
  const names = Object.keys(columns) as (keyof Row & string)[];
  const json = JSON.stringify(rows.map((row) => names.map((name) => row[name])));
  const cells = names.map((name, place) => `CAST(value ->> ${place} AS ${columns[name]}) AS "${name}"`);
  return sql`(SELECT ${raw(cells.join(", "))} FROM ${raw(isPostgres() ? "jsonb_array_elements" : "json_each")}(${json}))`;
}

/** A column in a condition that is only to be checked. Without this, SQLite's planner may pick its index. */
export const unindexed = (column: Sql) => (isPostgres() ? column : sql`+${column}`);

/** Whole numbers are bound as such: the driver would make them floats, which an index of integers may not serve. */
function bound({ text, values }: Sql): [string, ...unknown[]] {
  let count = 0;
  const numbered = isPostgres() ? text.replaceAll("?", () => `$${++count}`) : text;
  return [numbered, ...values.map((value) => (typeof value === "number" ? BigInt(value) : value))];
}

/** Integers come as numbers, or as an error where one is too large for that. */
export async function rowsOf<Row>(db: Db, query: Sql): Promise<Row[]> {
  const rows = await db.$queryRawUnsafe<Record<string, unknown>[]>(...bound(query));
  for (const row of rows) for (const name in row) if (typeof row[name] === "bigint") row[name] = exactNumber(row[name]);
  return rows as Row[];
}

/** Gives the number of rows that it changed. */
export const change = (tx: Db, statement: Sql) => tx.$executeRawUnsafe(...bound(statement));
