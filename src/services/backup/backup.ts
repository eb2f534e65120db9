import { existsSync, readdirSync, renameSync, rmSync, statSync } from "node:fs";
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
import {
  copyOriginals,
  FORMAT,
  manifestOf,
  partsOf,
  replaceDatabase,
  writeFileAtomically,
  type Manifest,
  type Original,
} from "./folder";
import { replayRemovals } from "./removals";

const SNAPSHOT_PREFIX = "snapshot-";

/** What file systems, NAS boxes and desktops put into any folder, such as `@eaDir`, `#recycle` and `$RECYCLE.BIN`. */
const HOUSEKEEPING =
  /^([.@#$]|(lost\+found|~snapshot|thumbs\.db|desktop\.ini|system volume information|network trash folder|temporary items)$)/i;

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

/** Checks which installation the folder belongs to, so that a wrong or empty database never replaces a good backup. */
async function claimFolder(folder: string): Promise<Manifest> {
  const manifest = { format: FORMAT, installation_id: (await read().company.findFirstOrThrow()).installationId };
  await makeFolder(path.resolve(folder));
  const earlier = manifestOf(folder);
  const names = readdirSync(folder).filter((name) => !HOUSEKEEPING.test(name));
  if (earlier ? earlier.installation_id !== manifest.installation_id : names.length > 0) {
    throw new Error(
      `${folder} holds ${earlier ? "the backup of another installation" : "other files"}. Choose an empty folder.`,
    );
  }
  if (!earlier) writeFileAtomically(partsOf(folder).manifest, JSON.stringify(manifest));
  for (const name of names.filter((one) => one.startsWith(SNAPSHOT_PREFIX)))
    rmSync(path.join(folder, name), { force: true });
  rmSync(path.join(partsOf(folder).receipts, INCOMING), { recursive: true, force: true });
  return { ...earlier, ...manifest };
}

/**
 * Snapshots the database first and then copies its files: a file is stored before its row, so none is missed. The
 * previous backup stays intact until the last step.
 */
export async function backUp(folder: string) {
  const manifest = await claimFolder(folder);
  const parts = partsOf(folder);
  const wasDamaged = new Set(manifest.damaged);
  // An intact copy is never overwritten, so later corruption of the original cannot reach the backup.
  const isThere = ({ id, storedPath, fileSize }: Original) =>
    !wasDamaged.has(id) &&
    statSync(path.join(parts.receipts, storedPath), { throwIfNoEntry: false })?.size === fileSize;
  const copying = { from: store.get(), to: diskStore(parts.receipts), through: parts.receipts, isThere };
  // After a secret rotation, the previous backup needs its old secret until its database is replaced.
  const isGenerated = !settings().AUTH_SECRET;
  if (isGenerated) writeFileAtomically(existsSync(parts.secret) ? parts.nextSecret : parts.secret, rootSecret());

  const snapshotFile = path.resolve(folder, SNAPSHOT_PREFIX + newId());
  const takenAt = new Date().toISOString();
  await takeSnapshot(snapshotFile);
  const result = await copyOriginals(snapshotFile, copying);
  const { receipts, damaged } = await replayRemovals(snapshotFile, result.damaged);
  replaceDatabase(snapshotFile, parts.database);
  if (isGenerated && existsSync(parts.nextSecret)) renameSync(parts.nextSecret, parts.secret);
  const taken = { taken_at: takenAt, receipts, damaged: damaged.map(({ id }) => id) };
  writeFileAtomically(parts.manifest, JSON.stringify({ ...manifest, ...taken }, null, 2));
  await syncFolder(folder);
  return { ...result, receipts, damaged };
}
