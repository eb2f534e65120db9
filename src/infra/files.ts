import { createHash } from "node:crypto";
import { mkdir, open, readFile, rename, rm } from "node:fs/promises";
import path from "node:path";
import { Readable } from "node:stream";
import { Refusal, errorCode } from "@/domain/errors";
import { SIGNATURE_BYTES } from "@/domain/file-types";
import { log } from "./log";
import { settings } from "./settings";
import { shared } from "./shared";
import { newId } from "./tokens";

const INCOMING = ".incoming";

/** A file that has arrived, and is not yet a receipt's. */
export interface Incoming {
  path: string;
  size: number;
  checksum: string;
  head: Uint8Array;
}

export const localPath = (storedPath: string) => path.join(settings().UPLOAD_DIR, storedPath);

async function syncFolder(folder: string): Promise<void> {
  if (process.platform === "win32") return; // It cannot open a folder, and its file system journals renames.
  const handle = await open(folder, "r");
  await handle.sync().finally(() => handle.close());
}

async function makeFolder(folder: string): Promise<void> {
  await mkdir(folder, { recursive: true, mode: 0o700 });
  for (let made = folder; made.startsWith(settings().UPLOAD_DIR); made = path.dirname(made)) await syncFolder(made);
}

/** Runs `work` once its folder is on disk, and makes the folder again if it has gone since. */
async function inFolder<Result>(folder: string, work: () => Promise<Result>): Promise<Result> {
  const known = shared("folders", () => new Set<string>());
  if (known.has(folder)) {
    try {
      return await work();
    } catch (error) {
      if (errorCode(error) !== "ENOENT") throw error;
    }
  }
  await makeFolder(folder);
  known.add(folder);
  return work();
}

/** Writes and hashes a stream chunk by chunk. When this returns the bytes are on disk; when it throws, none are. */
export async function receiveFile(chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>): Promise<Incoming> {
  const incoming = path.join(INCOMING, newId());
  const handle = await inFolder(localPath(INCOMING), () => open(localPath(incoming), "wx", 0o600));
  const hash = createHash("sha256");
  let head = Buffer.alloc(0);
  let size = 0;
  try {
    for await (const chunk of chunks) {
      if (size < SIGNATURE_BYTES) head = Buffer.concat([head, chunk.subarray(0, SIGNATURE_BYTES - size)]);
      size += chunk.length;
      hash.update(chunk);
      await handle.writeFile(chunk);
    }
    await handle.sync();
  } catch (error) {
    await removeFile(incoming);
    throw error;
  } finally {
    await handle.close();
  }
  return { path: incoming, size, checksum: hash.digest("hex"), head };
}

/** Gives a received file its lasting name, durably. */
export async function keepFile(file: Incoming, storedPath: string): Promise<void> {
  const target = localPath(storedPath);
  await inFolder(path.dirname(target), () => rename(localPath(file.path), target));
  await syncFolder(path.dirname(target));
}

export const removeFile = (storedPath: string) => rm(localPath(storedPath), { force: true });

export function missingFile(storedPath: string): Refusal {
  log().error({ storedPath }, "a receipt's file is missing from storage");
  return new Refusal(
    503,
    "file_missing",
    "This receipt's file is missing from storage. Tell whoever runs this server.",
  );
}

export interface ByteRange {
  start: number;
  end: number;
}

/** Opens first, so that a missing file is an error and not an answer that breaks off. */
export async function streamFile(storedPath: string, range?: ByteRange): Promise<ReadableStream<Uint8Array>> {
  const handle = await open(localPath(storedPath), "r").catch((error: unknown) => {
    throw errorCode(error) === "ENOENT" ? missingFile(storedPath) : error;
  });
  return Readable.toWeb(handle.createReadStream(range)) as ReadableStream<Uint8Array>;
}

export const readStored = (storedPath: string) =>
  readFile(localPath(storedPath)).catch((error: unknown) => {
    throw errorCode(error) === "ENOENT" ? missingFile(storedPath) : error;
  });
