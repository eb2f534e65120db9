import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { open, rm } from "node:fs/promises";
import { hostname } from "node:os";
import path from "node:path";
import { errorCode } from "@/domain/errors/errors";
import { SIGNATURE_BYTES } from "@/domain/files/file-types";
import { settings } from "../settings";
import { newId, sha256 } from "../tokens";
import { inFolder } from "./folders";
import type { StoredFile } from "./store";

/** This folder lies beside the originals, since a rename does not cross file systems. */
export const INCOMING = ".incoming";

const WRITE_BYTES = 512 * 1024;

const HOST = sha256(hostname()).slice(0, 8);

/** Whether the file's writer was a process on this machine that has exited. In a container, a restarted process reuses the pid. */
export function isAbandoned(file: StoredFile): boolean {
  const [, host, pid] = file.path.split("-");
  if (host !== HOST) return false;
  if (Number(pid) === process.pid) return file.writtenAt.getTime() < performance.timeOrigin;
  try {
    return !process.kill(Number(pid), 0);
  } catch (error) {
    return errorCode(error) === "ESRCH";
  }
}

/** An uploaded file that no expense owns yet. */
export interface Incoming {
  /** On the local disk. */
  path: string;
  size: number;
  checksum: string;
  head: Uint8Array;
}

/** Writes and hashes a stream. When this returns the bytes are on disk; when it throws, none are. */
export async function receiveFile(
  chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  root = settings().UPLOAD_DIR,
): Promise<Incoming> {
  const file = path.join(root, INCOMING, [newId(), HOST, process.pid].join("-"));
  const handle = await inFolder(path.dirname(file), () => open(file, "wx", 0o600));
  const hash = createHash("sha256");
  let head = Buffer.alloc(0);
  let size = 0;
  let written = 0;
  const unwritten: Uint8Array[] = [];
  async function flush() {
    if (size > written) written += (await handle.writev(unwritten.splice(0))).bytesWritten;
    // A disk that fills up midway does a short write, and reports no error.
    if (written < size) throw new Error("ENOSPC: the file was written in part.");
  }
  try {
    for await (const chunk of chunks) {
      if (size < SIGNATURE_BYTES) head = Buffer.concat([head, chunk.subarray(0, SIGNATURE_BYTES - size)]);
      size += chunk.length;
      hash.update(chunk);
      unwritten.push(chunk);
      if (size - written >= WRITE_BYTES) await flush();
    }
    await flush();
    await handle.sync();
  } catch (error) {
    await rm(file, { force: true });
    throw error;
  } finally {
    await handle.close();
  }
  return { path: file, size, checksum: hash.digest("hex"), head };
}

/** Does nothing to a file that has been stored, since storing renamed it. */
export const discard = async (file: Incoming) => void (existsSync(file.path) && (await rm(file.path, { force: true })));
