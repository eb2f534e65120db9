// Moves all tables between PostgreSQL and a SQLite file, which is the form of every backup.
import Database from "better-sqlite3";
import type pg from "pg";
import { WRITE_LOCK, inTransaction } from "./postgres";
import { migrate } from "./sqlite-migrate";

type Row = Record<string, unknown>;
interface Table {
  name: string;
  columns: { name: string; type: string }[];
}

const BATCH = 2000;

/** Parents before their children. The search index is left out, since each database makes its own. */
function tablesOf(db: Database.Database): Table[] {
  const column = (query: string, ...values: string[]) =>
    db
      .prepare<string[], string>(query)
      .pluck()
      .all(...values);
  const ordered = new Set<string>();
  function add(name: string) {
    for (const parent of column(`SELECT "table" FROM pragma_foreign_key_list(?)`, name))
      if (parent !== name) add(parent);
    ordered.add(name);
  }
  column(
    `SELECT name FROM pragma_table_list WHERE type = 'table' AND name NOT LIKE 'sqlite%' AND name <> 'Migration'`,
  ).forEach(add);
  return [...ordered].map((name) => ({ name, columns: db.pragma(`table_info("${name}")`) as Table["columns"] }));
}

async function copyOut(client: pg.Client, db: Database.Database, { name, columns }: Table): Promise<void> {
  const cells = columns.map(({ name, type }) =>
    type === "DATETIME"
      ? `(extract(epoch FROM "${name}") * 1000)::bigint`
      : type === "BOOLEAN"
        ? `"${name}"::int`
        : `"${name}"`,
  );
  const insert = db.prepare(
    `INSERT INTO "${name}" (${columns.map((one) => `"${one.name}"`).join()}) VALUES (${columns.map(() => "?").join()})`,
  );
  await client.query(`DECLARE rows CURSOR FOR SELECT ${cells.join()} FROM "${name}"`);
  for (let count = BATCH; count === BATCH;) {
    const { rows } = await client.query({ text: `FETCH ${BATCH} FROM rows`, rowMode: "array" });
    for (const row of rows) insert.run(row);
    count = rows.length;
  }
  await client.query("CLOSE rows");
}

/** Copies the database as of one moment, while others write. */
export async function postgresToFile(url: string, file: string): Promise<void> {
  migrate(file);
  const db = new Database(file);
  try {
    db.exec("PRAGMA journal_mode = DELETE; PRAGMA synchronous = FULL; BEGIN");
    await inTransaction(url, "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY", async (client) => {
      for (const table of tablesOf(db)) await copyOut(client, db, table);
    });
    db.exec("COMMIT");
  } finally {
    db.close();
  }
}

async function copyIn(client: pg.Client, db: Database.Database, { name, columns }: Table): Promise<void> {
  const instants = columns.filter(({ type }) => type === "DATETIME");
  const send = (rows: Row[]) =>
    client.query(`INSERT INTO "${name}" SELECT * FROM json_populate_recordset(NULL::"${name}", $1)`, [
      JSON.stringify(rows),
    ]);
  const rows: Row[] = [];
  for (const row of db.prepare<[], Row>(`SELECT * FROM "${name}"`).iterate()) {
    for (const column of instants)
      if (row[column.name] !== null) row[column.name] = new Date(row[column.name] as number);
    if (rows.push(row) === BATCH) await send(rows.splice(0));
  }
  await send(rows);
  for (const column of columns.filter(({ type }) => type === "INTEGER")) {
    await client.query(
      `SELECT setval(pg_get_serial_sequence('"${name}"', '${column.name}'), GREATEST(max("${column.name}"), 1)) FROM "${name}"`,
    );
  }
}

/** Replaces all that the database holds, or nothing. Both have to be migrated. */
export async function fileToPostgres(file: string, url: string): Promise<void> {
  const db = new Database(file, { readonly: true });
  try {
    await inTransaction(url, `BEGIN; ${WRITE_LOCK}`, async (client) => {
      const tables = tablesOf(db);
      await client.query(`TRUNCATE ${tables.map(({ name }) => `"${name}"`).join()}`);
      // Failed sign-ins count for minutes only, and older backups hold some with a NUL, which PostgreSQL refuses.
      for (const table of tables.filter(({ name }) => name !== "SignInAttempt")) await copyIn(client, db, table);
      await client.query("ANALYZE");
    });
  } finally {
    db.close();
  }
}
