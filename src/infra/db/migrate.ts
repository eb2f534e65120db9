import { mkdirSync, readFileSync, readdirSync } from "node:fs";
import path from "node:path";
import Database from "better-sqlite3";

/**
 * Applies the migrations in `folder` that the database lacks, all or none.
 * Prisma's own runner needs a downloaded binary and a second or two at each start.
 */
export function migrate(file: string, folder: string): void {
  const known = readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map((entry) => entry.name)
    .sort();
  mkdirSync(path.dirname(file), { recursive: true, mode: 0o700 });
  const db = new Database(file, { timeout: 60_000 });

  function pending(): string[] {
    const applied = db.prepare<[], string>(`SELECT "name" FROM "Migration"`).pluck().all();
    const unknown = applied.find((name) => !known.includes(name));
    if (unknown) throw new Error(`${file} was written by a newer Chitbook (migration ${unknown}). Upgrade this one.`);
    return known.filter((name) => !applied.includes(name));
  }

  try {
    db.pragma("journal_mode = WAL");
    db.pragma("synchronous = FULL");
    db.exec(`CREATE TABLE IF NOT EXISTS "Migration" ("name" TEXT NOT NULL PRIMARY KEY, "appliedAt" TEXT NOT NULL)`);
    if (pending().length === 0) return;

    // A migration may rebuild a table, and dropping the old one must not cascade.
    db.pragma("foreign_keys = OFF");
    db.transaction(() => {
      for (const name of pending()) {
        db.exec(readFileSync(path.join(folder, name, "migration.sql"), "utf8"));
        db.prepare(`INSERT INTO "Migration" VALUES (?, ?)`).run(name, new Date().toISOString());
      }
      if (db.prepare("PRAGMA foreign_key_check").get()) throw new Error("A migration would break a foreign key.");
    }).immediate();
  } finally {
    db.close();
  }
}
