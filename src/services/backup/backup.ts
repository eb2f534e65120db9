import { readdirSync, rmSync, statSync } from "node:fs";
import path from "node:path";
import Database from "better-sqlite3";
import { read } from "@/infra/db/client";
import { snapshot } from "@/infra/db/sqlite-migrate";
import { diskStore } from "@/infra/files/disk";
import { makeFolder, syncFolder } from "@/infra/files/folders";
import { INCOMING } from "@/infra/files/incoming";
import { store } from "@/infra/files/store";
import { rootSecret } from "@/infra/secret";
import { settings } from "@/infra/settings";
import { newId } from "@/infra/tokens";
import { chained } from "../history/chain";
import type { Finding } from "../verify/finding";
import {
  copyOriginals,
  FORMAT,
  manifestOf,
  partsOf,
  replaceDatabase,
  writeWhole,
  type Manifest,
  type Original,
} from "./folder";

const DRAFT = "snapshot-";

async function takeSnapshot(target: string): Promise<void> {
  const { POSTGRES_URL, DATABASE_FILE } = settings();
  if (POSTGRES_URL) return (await import("@/infra/db/transfer")).postgresToFile(POSTGRES_URL, target);
  const db = new Database(DATABASE_FILE, { readonly: true });
  try {
    snapshot(db, target);
  } finally {
    db.close();
  }
}

/** Checks whose folder this is, so that a wrong or empty database never replaces a good backup. */
async function claimFolder(folder: string): Promise<Manifest> {
  const manifest = { format: FORMAT, installation_id: (await read().company.findFirstOrThrow()).installationId };
  await makeFolder(path.resolve(folder));
  const earlier = manifestOf(folder);
  const names = readdirSync(folder).filter((name) => name !== "lost+found" && !name.startsWith("."));
  if (earlier ? earlier.installation_id !== manifest.installation_id : names.length > 0) {
    throw new Error(
      `${folder} holds ${earlier ? "the backup of another installation" : "other files"}. Choose an empty folder.`,
    );
  }
  if (!earlier) writeWhole(partsOf(folder).manifest, JSON.stringify(manifest));
  for (const name of names.filter((one) => one.startsWith(DRAFT))) rmSync(path.join(folder, name), { force: true });
  rmSync(path.join(partsOf(folder).receipts, INCOMING), { recursive: true, force: true });
  return { ...earlier, ...manifest };
}

/** A draft that was deleted since the snapshot has lost its file, so its deletion is added to the snapshot. Gives the true damage. */
async function followDeletions(snapshotFile: string, damaged: Finding[]): Promise<Finding[]> {
  const db = new Database(snapshotFile);
  const left: Finding[] = [];
  try {
    for (const finding of damaged) {
      const deletion = await read().historyEntry.findFirst({ where: { subjectId: finding.id, action: "deleted" } });
      if (
        !deletion ||
        db.prepare(`DELETE FROM "Receipt" WHERE "id" = ? AND "submittedAt" IS NULL`).run(finding.id).changes === 0
      ) {
        left.push(finding);
        continue;
      }
      const { rows, end } = chained([deletion], String(db.prepare(`SELECT "historyEnd" FROM "Company"`).pluck().get()));
      const entry = { ...rows[0], at: deletion.at.getTime() };
      const columns = Object.keys(entry).filter((name) => name !== "seq");
      db.prepare(`INSERT INTO "HistoryEntry" ("${columns.join('", "')}") VALUES (@${columns.join(", @")})`).run(entry);
      db.prepare(`UPDATE "Company" SET "historyEnd" = ?`).run(end);
    }
  } finally {
    db.close();
  }
  return left;
}

/** The database first and then its files, which are older than their rows. Until the last step the earlier backup stays whole. */
export async function backUp(folder: string) {
  const manifest = await claimFolder(folder);
  const parts = partsOf(folder);
  const wasDamaged = new Set(manifest.damaged);
  // A sound copy is never written again, so later damage to the original cannot reach it.
  const isThere = ({ id, storedPath, fileSize }: Original) =>
    !wasDamaged.has(id) &&
    statSync(path.join(parts.receipts, storedPath), { throwIfNoEntry: false })?.size === fileSize;
  const copying = { from: store.get(), to: diskStore(parts.receipts), through: parts.receipts, isThere };
  if (!settings().AUTH_SECRET) writeWhole(parts.secret, rootSecret());

  const draft = path.resolve(folder, DRAFT + newId());
  const takenAt = new Date().toISOString();
  await takeSnapshot(draft);
  const result = await copyOriginals(draft, copying);
  const damaged = await followDeletions(draft, result.damaged);
  const receipts = result.receipts - (result.damaged.length - damaged.length);
  replaceDatabase(draft, parts.database);
  const taken = { taken_at: takenAt, receipts, damaged: damaged.map(({ id }) => id) };
  writeWhole(parts.manifest, JSON.stringify({ ...manifest, ...taken }, null, 2));
  await syncFolder(folder);
  return { ...result, receipts, damaged };
}
