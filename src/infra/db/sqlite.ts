import { PrismaBetterSqlite3 } from "@prisma/adapter-better-sqlite3";
import type { Connections } from "./client";
import { PrismaClient } from "./generated/client";
import { migrate } from "./sqlite-migrate";

const BUSY_TIMEOUT_MS = 10_000;

/** Sets its pragmas on every connection that Prisma opens: SQLite forgets them when one closes. */
class Connection extends PrismaBetterSqlite3 {
  constructor(
    file: string,
    private readonly pragmas: string,
  ) {
    super({ url: `file:${file}`, timeout: BUSY_TIMEOUT_MS }, { timestampFormat: "unixepoch-ms" });
  }

  override async connect() {
    const connection = await super.connect();
    await connection.executeScript(this.pragmas);
    return connection;
  }
}

export function openSqlite(file: string): Connections {
  migrate(file);
  const client = (pragmas: string) => new PrismaClient({ adapter: new Connection(file, pragmas) });
  return {
    reader: client("PRAGMA query_only = ON"),
    // On macOS only fullfsync reaches the disk itself.
    writer: client("PRAGMA synchronous = FULL; PRAGMA fullfsync = ON; PRAGMA foreign_keys = ON"),
    // The adapter sends a plain BEGIN. Without the lock from the start, a read followed by a write fails
    // at once when another process has committed between them.
    lock: `DELETE FROM "Company" WHERE 0`,
  };
}
