// A backup is a data folder (SQLite and files on disk) plus a manifest, whichever database and store it came from.
import { existsSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import Database from "better-sqlite3";
import { z } from "zod";
import { discard, receiveFile } from "@/infra/files/incoming";
import { nullIfMissing, type FileStore } from "@/infra/files/store";
import type { Finding } from "../verify/finding";

export const FORMAT = 1;

export const partsOf = (folder: string) => ({
  manifest: path.resolve(folder, "manifest.json"),
  database: path.resolve(folder, "chitbook.db"),
  secret: path.resolve(folder, "secret"),
  nextSecret: path.resolve(folder, "secret.next"),
  receipts: path.resolve(folder, "receipts"),
});

const manifestSchema = z.object({
  format: z.int(),
  installation_id: z.string(),
  taken_at: z.string().optional(),
  /** The receipts whose files were missing or changed. */
  damaged: z.array(z.string()).optional(),
});
export type Manifest = z.infer<typeof manifestSchema>;

export function manifestOf(folder: string): Manifest | null {
  const { manifest: file } = partsOf(folder);
  if (!existsSync(file)) return null;
  const manifest = manifestSchema.safeParse(JSON.parse(readFileSync(file, "utf8"))).data;
  if (!manifest) throw new Error(`${file} is not the manifest of a Chitbook backup.`);
  if (manifest.format > FORMAT) throw new Error("This backup was written by a newer Chitbook. Upgrade this one.");
  return manifest;
}

/** Writes a file atomically. */
export function writeFileAtomically(file: string, content: string): void {
  writeFileSync(`${file}.new`, content, { mode: 0o600, flush: true });
  renameSync(`${file}.new`, file);
}

/** Deletes the old database's WAL files first, or SQLite would apply them to the new one. */
export function replaceDatabase(file: string, target: string): void {
  for (const ending of ["-wal", "-shm"]) rmSync(target + ending, { force: true });
  renameSync(file, target);
}

export interface Original {
  /** The id of its expense, or the digest of a raw mail. */
  id: string;
  fileId: string;
  storedPath: string;
  contentType: string;
  fileSize: number;
  checksum: string;
}

interface CopyOptions {
  from: FileStore;
  to: FileStore;
  /** A local folder for temporary files, on the target's file system. */
  through: string;
  isThere?: (original: Original) => boolean;
}

const FILES_AT_ONCE = 8;

export type Damage = Finding & { fileId: string };

/** A file that fails its checksum is still copied, because it may be the only copy left. */
async function copyOne(
  { id, fileId, storedPath, contentType, checksum }: Original,
  { from, to, through }: CopyOptions,
): Promise<Damage | null> {
  const chunks = await from.open(storedPath).catch(nullIfMissing);
  if (!chunks) return { id, fileId, problem: `its file ${storedPath} is missing` };
  const file = await receiveFile(chunks, through);
  await to.keep(file.path, storedPath, contentType).finally(() => discard(file));
  return file.checksum === checksum ? null : { id, fileId, problem: `its file ${storedPath} has changed` };
}

export const countExpenses = (db: Database.Database) =>
  Number(db.prepare(`SELECT count(*) FROM "Receipt"`).pluck().get());

/** Copies every file that the database refers to. */
export async function copyOriginals(databaseFile: string, copying: CopyOptions) {
  const db = new Database(databaseFile, { readonly: true });
  const result = { receipts: countExpenses(db), copied: 0, damaged: [] as Damage[] };
  const originals = db
    .prepare<[], Original>(
      `SELECT * FROM (SELECT r."id", f."id" AS "fileId", "storedPath", "contentType", "fileSize", "checksum"
          FROM "ExpenseFile" f JOIN "Receipt" r ON r."seq" = f."receiptSeq" ORDER BY f."seq")
        UNION ALL SELECT "digest", "digest", "storedPath", 'message/rfc822', "fileSize", "checksum"
          FROM "ReceivedMail" WHERE "storedPath" IS NOT NULL`,
    )
    .iterate();
  let lastPath = "";
  async function work() {
    for (const original of originals) {
      // In a large demo, consecutive rows share one file.
      if (original.storedPath === lastPath || copying.isThere?.(original)) continue;
      lastPath = original.storedPath;
      const damage = await copyOne(original, copying);
      if (damage) result.damaged.push(damage);
      else result.copied++;
    }
  }
  const outcomes = await Promise.allSettled(Array.from({ length: FILES_AT_ONCE }, work));
  db.close();
  for (const outcome of outcomes) if (outcome.status === "rejected") throw outcome.reason;
  return result;
}
