import { buffer } from "node:stream/consumers";
import { isRefusal, Refusal } from "@/domain/errors/errors";
import { slot } from "../shared";

export interface ByteRange {
  start: number;
  end: number;
}

export interface StoredFile {
  path: string;
  writtenAt: Date;
}

/** Where the originals are. Paths are as `stored_path`. */
export interface FileStore {
  /** Moves a synced local file to its permanent path, durably. */
  keep(localFile: string, path: string, contentType: string): Promise<void>;
  /** Opens the file first, so that a missing one is an error and not a truncated response. */
  open(path: string, range?: ByteRange): Promise<AsyncIterable<Uint8Array>>;
  remove(path: string): Promise<void>;
  move(path: string, to: string): Promise<void>;
  list(folder: string): AsyncIterable<StoredFile>;
  /** Throws if the store does not answer. */
  check(): Promise<void>;
  /** A short-lived signed URL for the file. */
  signedUrl?(path: string, headers: { type: string; disposition: string }): Promise<string>;
}

export const store = slot<FileStore>("file store");

export const missingFile = (storedPath: string) =>
  new Refusal(503, "file_missing", `The file ${storedPath} is missing from storage. Tell whoever runs this server.`);

/** For the `catch` of a read that can do without the file. */
export function nullIfMissing(error: unknown): null {
  if (isRefusal(error) && error.code === "file_missing") return null;
  throw error;
}

export const readStored = async (path: string) => buffer(await store.get().open(path));
