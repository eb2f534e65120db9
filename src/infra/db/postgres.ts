import { PrismaPg } from "@prisma/adapter-pg";
import pg from "pg";
import { errorCode, errorMessage } from "@/domain/errors/errors";
import { log } from "../log";
import type { Connections, Db } from "./client";
import type { PrismaClient } from "./generated/client";
import { PrismaClient as PostgresClient } from "./generated-postgres/client";
import { MIGRATION_TABLE, pendingMigrations, stepsOf } from "./migrations";
import { poolOptions, quoted, schemaOf } from "./postgres-address";
import { queryOf, transactionQueries } from "./postgres-queries";

/** One lock for all writes of all instances, as SQLite has. The history's chain needs them in one order anyway. */
export const WRITE_LOCK = "SELECT pg_advisory_xact_lock(hashtext('chitbook'))";

const READERS = 8;

/** A transaction on a connection of its own, for long work. */
export async function inTransaction<Result>(
  url: string,
  begin: string,
  work: (client: pg.Client) => Promise<Result>,
): Promise<Result> {
  const client = new pg.Client(poolOptions(url)).on("error", () => undefined); // The open query fails with it too.
  await client.connect().catch((cause: unknown) => {
    throw new Error(`PostgreSQL at DATABASE_URL cannot be reached: ${errorMessage(cause) || errorCode(cause)}.`, {
      cause,
    });
  });
  try {
    await client.query(begin);
    const result = await work(client);
    await client.query("COMMIT");
    return result;
  } finally {
    await client.end();
  }
}

/** The first release ignored `schema=`, so data that it put into "public" is used where it is. */
async function chooseSchema(client: pg.Client, wanted: string): Promise<string> {
  if (wanted === "public") return wanted;
  const has = async (query: string, name: string) =>
    (await client.query(`SELECT 1 WHERE ${query}($1) IS NOT NULL`, [name])).rowCount === 1;
  if (
    (await has("to_regclass", 'public."HistoryEntry"')) &&
    !(await has("to_regclass", `${quoted(wanted)}."HistoryEntry"`))
  ) {
    log().warn(`The data is in the schema public, so it is used there and not in ${wanted}.`);
    await client.query("SET LOCAL search_path = public");
    return "public";
  }
  if (!(await has("to_regnamespace", quoted(wanted)))) await client.query(`CREATE SCHEMA ${quoted(wanted)}`);
  return wanted;
}

/** Returns the schema that holds the data. */
const migratePostgres = (url: string) =>
  inTransaction(url, "BEGIN; SELECT pg_advisory_xact_lock(hashtext('chitbook migrations'))", async (client) => {
    const schema = await chooseSchema(client, schemaOf(url));
    await client.query(MIGRATION_TABLE);
    const { rows } = await client.query<{ name: string }>(`SELECT "name" FROM "Migration"`);
    const applied = rows.map(({ name }) => name);
    for (const migration of pendingMigrations(applied, "postgres.sql")) {
      for (const step of stepsOf(migration, applied.length > 0)) await client.query(step);
      await client.query(`INSERT INTO "Migration" VALUES ($1, $2)`, [migration.name, new Date().toISOString()]);
    }
    return schema;
  });

export async function openPostgres(url: string): Promise<Connections> {
  const schema = await migratePostgres(url);
  const pool = (max: number, options: string) =>
    new pg.Pool({ ...poolOptions(url, options), max, query_timeout: 120_000 });
  const reading = pool(READERS, "-c default_transaction_read_only=on -c jit=off");
  // An instance that hangs with the lock loses it, and a server's own setting cannot make commits unsynced.
  // A write finds its rows by an index, also in a table that was nearly empty when it was last analysed.
  const writing = pool(
    1,
    "-c synchronous_commit=on -c lock_timeout=30s -c idle_in_transaction_session_timeout=60s -c jit=off -c enable_seqscan=off",
  );
  // Both clients come from one schema, and differ only in the SQL that they write.
  const client = (connections: pg.Pool) =>
    new PostgresClient({
      adapter: new PrismaPg(connections, { schema, disposeExternalPool: true }),
    }) as unknown as PrismaClient;
  const reader = client(reading);
  const writer = client(writing);
  await Promise.all([reader.$connect(), writer.$connect()]);
  const inOpenTransaction = transactionQueries(writing);
  const query = (db: Db, text: string, values: unknown[]) =>
    db === reader ? reading.query(queryOf(text, values)) : inOpenTransaction(text, values);
  return {
    reader,
    writer,
    lock: WRITE_LOCK,
    rows: async (db, text, values) => (await query(db, text, values)).rows as Record<string, unknown>[],
    run: async (tx, text, values) => (await query(tx, text, values)).rowCount ?? 0,
    async insert(tx, table, rows) {
      const columns = `"${Object.keys(rows[0] ?? {}).join('", "')}"`;
      const json = JSON.stringify(rows, (_, value: unknown) => (typeof value === "bigint" ? String(value) : value));
      await query(
        tx,
        `INSERT INTO "${table}" (${columns}) SELECT ${columns} FROM json_populate_recordset(NULL::"${table}", ?)`,
        [json],
      );
    },
  };
}
