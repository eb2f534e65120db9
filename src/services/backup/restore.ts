import { createReadStream, existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import path from "node:path";
import Database from "better-sqlite3";
import { closeDatabase, read } from "@/infra/db/client";
import { migrate } from "@/infra/db/sqlite-migrate";
import { diskStore } from "@/infra/files/disk";
import { syncFolder } from "@/infra/files/folders";
import { store } from "@/infra/files/store";
import { secretFingerprint, secretFile } from "@/infra/secret";
import { settings } from "@/infra/settings";
import { openDatabase, openStore } from "../system/open";
import { copyOriginals, manifestOf, partsOf, replaceDatabase, writeFileAtomically } from "./folder";

async function requireEmpty(): Promise<void> {
  await openDatabase();
  const used = await read().historyEntry.findFirst().finally(closeDatabase);
  if (used) throw new Error("This database is in use. Restore into an empty data folder or an empty database.");
}

/** Checks the backup's database, and returns the secret that it was written with. */
function checkedSecret(databaseFile: string, folder: string): string {
  const db = new Database(databaseFile, { readonly: true });
  try {
    if (db.pragma("quick_check", { simple: true }) !== "ok") throw new Error("The backup's database is damaged.");
    const { secret: file, nextSecret } = partsOf(folder);
    const kept = [file, nextSecret].filter(existsSync).map((one) => readFileSync(one, "utf8").trim());
    const check = db.prepare(`SELECT "secretCheck" FROM "Company"`).pluck().get();
    const given = settings().AUTH_SECRET;
    const secret = (given ? [given] : kept).find((one) => one && secretFingerprint(one) === check);
    if (secret) return secret;
    throw new Error(
      `Set AUTH_SECRET to the secret that this backup was written with${existsSync(file) ? `, which is in ${file}` : ""}.`,
    );
  } finally {
    db.close();
  }
}

async function install(databaseFile: string): Promise<void> {
  const { POSTGRES_URL, DATABASE_FILE } = settings();
  if (POSTGRES_URL) return (await import("@/infra/db/transfer")).fileToPostgres(databaseFile, POSTGRES_URL);
  replaceDatabase(databaseFile, DATABASE_FILE);
  await syncFolder(path.dirname(DATABASE_FILE));
}

/** Restores into either database and either store. The database goes last, so an interrupted restore can be rerun. */
export async function restore(folder: string) {
  const parts = partsOf(folder);
  if (!manifestOf(folder) || !existsSync(parts.database))
    throw new Error(`${folder} holds no finished Chitbook backup.`);
  await openStore();
  await requireEmpty();

  const { AUTH_SECRET, DATA_DIR, DATABASE_FILE, UPLOAD_DIR } = settings();
  const scratch = mkdtempSync(`${DATABASE_FILE}.restoring-`);
  try {
    const databaseFile = path.join(scratch, "chitbook.db");
    // Work on a copy, so that the backup is never changed and may be read-only.
    await writeFile(databaseFile, createReadStream(parts.database), { mode: 0o600, flush: true });
    migrate(databaseFile);
    const secret = checkedSecret(databaseFile, folder);
    const result = await copyOriginals(databaseFile, {
      from: diskStore(parts.receipts),
      to: store.get(),
      through: UPLOAD_DIR,
    });
    if (!AUTH_SECRET) writeFileAtomically(secretFile(), secret);
    await syncFolder(DATA_DIR);
    await install(databaseFile);
    return result;
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
