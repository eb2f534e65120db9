import { mkdir, open } from "node:fs/promises";
import path from "node:path";
import { errorCode } from "@/domain/errors/errors";
import { shared } from "../shared";

async function syncNow(folder: string): Promise<void> {
  if (process.platform === "win32") return; // It cannot open a folder, and its file system journals renames.
  const handle = await open(folder, "r");
  await handle.sync().finally(() => handle.close());
}

/** Syncs a folder, so that a new entry survives a power cut. Calls made during one sync share the next. */
export function syncFolder(folder: string): Promise<void> {
  const syncs = shared("folder-syncs", () => new Map<string, { last: Promise<void>; hasStarted: boolean }>());
  const before = syncs.get(folder);
  if (before && !before.hasStarted) return before.last;
  const start = () => {
    next.hasStarted = true;
    return syncNow(folder);
  };
  const next = { last: (before?.last ?? Promise.resolve()).then(start, start), hasStarted: false };
  syncs.set(folder, next);
  return next.last;
}

export async function makeFolder(folder: string): Promise<void> {
  const first = await mkdir(folder, { recursive: true, mode: 0o700 });
  for (let made = folder; first && made.startsWith(first); made = path.dirname(made))
    await syncFolder(path.dirname(made));
}

/** Runs `work` once its folder is on disk, and makes the folder again if it has gone since. */
export async function inFolder<Result>(folder: string, work: () => Promise<Result>): Promise<Result> {
  const made = shared("folders", () => new Map<string, Promise<void>>());
  function make() {
    const making = makeFolder(folder);
    made.set(folder, making);
    making.catch(() => made.delete(folder));
    return making;
  }
  await (made.get(folder) ?? make());
  try {
    return await work();
  } catch (error) {
    if (errorCode(error) !== "ENOENT") throw error;
    return make().then(work);
  }
}
