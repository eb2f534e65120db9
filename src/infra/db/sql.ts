import { exactNumber } from "@/domain/money/money";
import { settings } from "../settings";
import { driver, type Db } from "./client";
import type { Prisma } from "./generated/client";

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

/** For text and integer columns. Throws if an integer is too large for a number. */
export async function rowsOf<Row>(db: Db, query: Sql): Promise<Row[]> {
  const rows = await driver().rows(db, query.text, query.values);
  for (const row of rows) {
    for (const name in row) {
      const value = row[name];
      if (typeof value === "bigint" || typeof value === "number") row[name] = exactNumber(value);
    }
  }
  return rows as Row[];
}

/** Returns the number of rows changed. */
export const change = (tx: Db, statement: Sql) => driver().run(tx, statement.text, statement.values);

type NewRow<Model extends Prisma.ModelName> = Extract<
  Prisma.TypeMap["model"][Model]["operations"]["createMany"]["args"]["data"],
  unknown[]
>[number];

/** Like Prisma's `createMany`, but faster. Every row must have the same columns. */
export async function insertRows<Model extends Prisma.ModelName>(
  tx: Db,
  model: Model,
  rows: NewRow<Model>[],
): Promise<void> {
  if (rows.length > 0) await driver().insert(tx, model, rows);
}

function insertOf(model: Prisma.ModelName, row: object): string {
  const columns = Object.keys(row);
  return `INSERT INTO "${model}" ("${columns.join('", "')}") VALUES (${columns.map(() => "?").join()})`;
}

/** Returns the generated `seq`. */
export async function insertNumbered(tx: Db, model: "Receipt", row: NewRow<typeof model>): Promise<number> {
  const [inserted] = await driver().rows(tx, `${insertOf(model, row)} RETURNING "seq"`, Object.values(row));
  return Number(inserted?.seq);
}

/** Like Prisma's `upsert`, but faster. */
export async function upsertRow<Model extends Prisma.ModelName>(
  tx: Db,
  model: Model,
  key: keyof NewRow<Model> & string,
  row: NewRow<Model>,
): Promise<void> {
  const updates = Object.keys(row).flatMap((name) => (name === key ? [] : `"${name}" = excluded."${name}"`));
  const text = `${insertOf(model, row)} ON CONFLICT ("${key}") DO UPDATE SET ${updates.join()}`;
  await driver().run(tx, text, Object.values(row));
}

/** Updates the rows that match a condition, and returns their count. */
export function updateRows<Model extends Prisma.ModelName>(
  tx: Db,
  model: Model,
  columns: Partial<NewRow<Model>>,
  condition: Sql,
): Promise<number> {
  const assignments = Object.keys(columns).map((name) => `"${name}" = ?`);
  const values: unknown[] = [...Object.values<unknown>(columns), ...condition.values];
  return driver().run(tx, `UPDATE "${model}" SET ${assignments.join()} WHERE ${condition.text}`, values);
}

/** For a command that loads very many rows: SQLite keeps the indexes in memory, and PostgreSQL plans for what it now holds. */
export const prepareForBulk = (tx: Db) =>
  change(tx, raw(isPostgres() ? `ANALYZE "Receipt", "ExpenseFile"` : "PRAGMA cache_size = -500000"));

/** Advances PostgreSQL's sequences after rows were inserted with an explicit `seq`. */
export async function finishBulk(tx: Db): Promise<void> {
  if (!isPostgres()) return;
  for (const table of ["Receipt", "ExpenseFile"])
    await change(tx, raw(`SELECT setval(pg_get_serial_sequence('"${table}"', 'seq'), max("seq")) FROM "${table}"`));
  await change(tx, raw("ANALYZE"));
}

/** Names the index where SQLite, which has no statistics, would choose a worse one. */
export const byIndex = (name: string) => raw(isPostgres() ? "" : `INDEXED BY "${name}"`);

/** Joins a table by `seq` as a nested loop, which keeps the order of the outer rows. Neither planner can reorder it. */
export const lookUp = (table: Prisma.ModelName, alias: string, seq: Sql) =>
  isPostgres()
    ? sql`CROSS JOIN LATERAL (SELECT * FROM "${raw(table)}" WHERE "seq" = ${seq} OFFSET 0) ${raw(alias)}`
    : sql`CROSS JOIN "${raw(table)}" ${raw(alias)} ON ${raw(alias)}."seq" = ${seq}`;

export const firstRow = async <Row>(db: Db, query: Sql) => (await rowsOf<Row>(db, query))[0];

export async function onlyRow<Row>(db: Db, query: Sql): Promise<Row> {
  const row = await firstRow<Row>(db, query);
  if (!row) throw new Error(`No row answers ${query.text}`);
  return row;
}
