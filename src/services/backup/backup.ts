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
  writeWhole,
  type Manifest,
  type Original,
} from "./folder";
import { followRemovals } from "./removals";

const DRAFT = "snapshot-";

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

/** Checks whose folder this is, so that a wrong or empty database never replaces a good backup. */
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
  if (!earlier) writeWhole(partsOf(folder).manifest, JSON.stringify(manifest));
  for (const name of names.filter((one) => one.startsWith(DRAFT))) rmSync(path.join(folder, name), { force: true });
  rmSync(path.join(partsOf(folder).receipts, INCOMING), { recursive: true, force: true });
  return { ...earlier, ...manifest };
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
  // After a rotation, the earlier backup needs its own secret until its database is replaced.
  const isGenerated = !settings().AUTH_SECRET;
  if (isGenerated) writeWhole(existsSync(parts.secret) ? parts.nextSecret : parts.secret, rootSecret());

  const draft = path.resolve(folder, DRAFT + newId());
  const takenAt = new Date().toISOString();
  await takeSnapshot(draft);
  const result = await copyOriginals(draft, copying);
  const { receipts, damaged } = await followRemovals(draft, result.damaged);
  replaceDatabase(draft, parts.database);
  if (isGenerated && existsSync(parts.nextSecret)) renameSync(parts.nextSecret, parts.secret);
  const taken = { taken_at: takenAt, receipts, damaged: damaged.map(({ id }) => id) };
  writeWhole(parts.manifest, JSON.stringify({ ...manifest, ...taken }, null, 2));
  await syncFolder(folder);
  return { ...result, receipts, damaged };
}
