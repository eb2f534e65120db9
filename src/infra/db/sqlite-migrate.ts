import { closeSync, fsyncSync, mkdirSync, openSync, renameSync, rmSync } from "node:fs";
import path from "node:path";
import Database from "better-sqlite3";
import { newId } from "../tokens";
import { MIGRATION_TABLE, pendingMigrations, reportUpgrade, stepsOf } from "./migrations";

/** A consistent copy while others write. SQLite's backup API would start over at each of their commits. */
export function snapshot(db: Database.Database, target: string): void {
  const draft = `${target}.${newId()}`;
  const handle = openSync(draft, "wx", 0o600);
  try {
    db.prepare("VACUUM INTO ?").run(draft);
    fsyncSync(handle);
    renameSync(draft, target);
  } finally {
    closeSync(handle);
    rmSync(draft, { force: true });
  }
}

/** Applies the migrations that the database lacks, all or none, after a snapshot of what it was. */
export function migrate(file: string, folder?: string): void {
  mkdirSync(path.dirname(file), { recursive: true, mode: 0o700 });
  const db = new Database(file, { timeout: 60_000 });
  const applied = () => db.prepare<[], string>(`SELECT "name" FROM "Migration"`).pluck().all();
  const pending = () => pendingMigrations(applied(), "migration.sql", folder);
  try {
    db.pragma("journal_mode = WAL");
    db.pragma("synchronous = FULL");
    db.exec(MIGRATION_TABLE);
    const [next] = pending();
    if (!next) return;
    const isUpgrade = applied().length > 0;
    if (isUpgrade && !applied().includes(next.name)) {
      reportUpgrade(`keeping a copy as ${path.basename(file)}.before-${next.name}`);
      snapshot(db, `${file}.before-${next.name}`);
    }

    // A migration may rebuild a table, and dropping the old one must not cascade.
    db.pragma("foreign_keys = OFF");
    db.transaction(() => {
      for (const migration of pending()) {
        for (const step of stepsOf(migration, isUpgrade)) db.exec(step);
        db.prepare(`INSERT INTO "Migration" VALUES (?, ?)`).run(migration.name, new Date().toISOString());
      }
      if (isUpgrade) reportUpgrade("checking and saving the result");
      if (db.prepare("PRAGMA foreign_key_check").get()) throw new Error("A migration would break a foreign key.");
    }).immediate();
    if (isUpgrade) reportUpgrade("done");
  } finally {
    db.close();
  }
}
