import { PrismaBetterSqlite3 } from "@prisma/adapter-better-sqlite3";
import type { Database, Statement } from "better-sqlite3";
import { log } from "../log";
import type { Connections, Db } from "./client";
import { PrismaClient } from "./generated/client";
import { migrate } from "./sqlite-migrate";

const BUSY_TIMEOUT_MS = 10_000;
const MAX_KEPT_STATEMENTS = 200;
/** Fewer checkpoints write each busy index page less often. */
const CHECKPOINT_PAGES = 4000;

/** Whole numbers are bound as such: the driver would make them floats. */
function stored(value: unknown): unknown {
  if (value instanceof Date) return BigInt(value.getTime());
  return typeof value === "number" || typeof value === "boolean" ? BigInt(value) : (value ?? null);
}

/** One connection, shared by Prisma and hand-written SQL. The latter caches prepared statements, and is ten times as fast. */
class Connection extends PrismaBetterSqlite3 {
  private native?: Database;
  private readonly statements = new Map<string, Statement>();

  constructor(
    file: string,
    private readonly pragmas: string,
  ) {
    super({ url: `file:${file}`, timeout: BUSY_TIMEOUT_MS }, { timestampFormat: "unixepoch-ms" });
  }

  /** SQLite forgets pragmas when a connection closes. */
  override async connect() {
    const connection = await super.connect();
    await connection.executeScript(this.pragmas);
    this.native = (connection as unknown as { client: Database }).client;
    this.statements.clear();
    return connection;
  }

  statement(text: string, needsTransaction: boolean): Statement {
    // After some errors SQLite rolls back by itself, and each further statement would then commit alone.
    if (!this.native || (needsTransaction && !this.native.inTransaction))
      throw new Error("SQLITE_IOERR: the transaction has ended.");
    if (this.statements.size > MAX_KEPT_STATEMENTS) this.statements.clear();
    const statement = this.statements.get(text) ?? this.native.prepare(text);
    this.statements.set(text, statement);
    return statement;
  }
}

/** SQLite would do this within a commit, and keep its callers waiting. If it fails, the log keeps all and the next commit tries again. */
function checkpoint(connection: Connection): void {
  const run = (mode: string) => connection.statement(`PRAGMA wal_checkpoint(${mode})`, false).safeIntegers(false).get();
  try {
    const { log: pages, checkpointed } = run("NOOP") as { log: number; checkpointed: number };
    if (pages >= CHECKPOINT_PAGES && checkpointed < pages) run("PASSIVE");
  } catch (err) {
    log().warn({ err }, "a checkpoint failed");
  }
}

const promised = <Result>(work: () => Result) => new Promise<Result>((resolve) => resolve(work()));

export async function openSqlite(file: string): Promise<Connections> {
  migrate(file);
  const reading = new Connection(file, "PRAGMA query_only = ON");
  // On macOS only fullfsync reaches the disk itself.
  const writing = new Connection(
    file,
    "PRAGMA synchronous = FULL; PRAGMA fullfsync = ON; PRAGMA foreign_keys = ON; PRAGMA secure_delete = FAST; PRAGMA temp_store = MEMORY; PRAGMA wal_autocheckpoint = 0; PRAGMA journal_size_limit = 67108864",
  );
  const reader = new PrismaClient({ adapter: reading });
  const writer = new PrismaClient({ adapter: writing });
  await Promise.all([reader.$connect(), writer.$connect()]);
  const prepared = (db: Db, text: string) =>
    db === reader ? reading.statement(text, false) : writing.statement(text, true);
  return {
    reader,
    writer,
    // The adapter sends a plain BEGIN. Without the lock from the start, a read followed by a write fails
    // at once when another process has committed between them.
    lock: `DELETE FROM "Company" WHERE 0`,
    rows: (db, text, values) =>
      promised(() => prepared(db, text).safeIntegers(false).all(values.map(stored)) as Record<string, unknown>[]),
    run: (tx, text, values) => promised(() => prepared(tx, text).run(values.map(stored)).changes),
    tidy: () => checkpoint(writing),
    insert: (tx, table, rows) =>
      promised(() => {
        const columns = Object.keys(rows[0] ?? {});
        const statement = prepared(
          tx,
          `INSERT INTO "${table}" ("${columns.join('", "')}") VALUES (${columns.map(() => "?").join()})`,
        );
        for (const row of rows) statement.run(columns.map((name) => stored(row[name])));
      }),
  };
}
