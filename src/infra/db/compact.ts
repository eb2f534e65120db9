import { statSync } from "node:fs";
import Database from "better-sqlite3";
import { settings } from "../settings";
import { poolOptions } from "./postgres-address";

/** A database up to this size is rewritten in a moment. */
const SMALL_BYTES = 20_000_000;

export const isQuickToCompact = () => !settings().POSTGRES_URL && statSync(settings().DATABASE_FILE).size < SMALL_BYTES;

/** Writes the database anew, so that nothing deleted is left in free pages, the search index or the log. Writers wait meanwhile. */
export async function compact(): Promise<void> {
  const { POSTGRES_URL, DATABASE_FILE } = settings();
  if (POSTGRES_URL) {
    const client = new (await import("pg")).default.Client(poolOptions(POSTGRES_URL));
    await client.connect();
    return void (await client.query("VACUUM (FULL, ANALYZE)").finally(() => client.end()));
  }
  const db = new Database(DATABASE_FILE, { timeout: 120_000 });
  try {
    db.exec(`PRAGMA synchronous = FULL; INSERT INTO "ReceiptSearch" ("ReceiptSearch") VALUES ('optimize'); VACUUM`);
    const [{ busy }] = db.pragma("wal_checkpoint(TRUNCATE)") as [{ busy: number }];
    if (busy)
      throw new Error("All is removed, but a long read kept the database's log from being emptied. Run this again.");
  } finally {
    db.close();
  }
}
