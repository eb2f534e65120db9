import { constants } from "node:fs";
import { access, open, opendir, rename, rm, stat } from "node:fs/promises";
import path from "node:path";
import { errorCode } from "@/domain/errors/errors";
import { inFolder, syncFolder } from "./folders";
import { missingFile, type FileStore } from "./store";

const CHUNK_BYTES = 256 * 1024;

const unlessGone = (error: unknown) => (errorCode(error) === "ENOENT" ? undefined : Promise.reject(error as Error));

export function diskStore(root: string): FileStore {
  function at(storedPath: string): string {
    const file = path.join(root, storedPath);
    // The path is checked because it comes from a row, which may come from an untrusted backup.
    if (!file.startsWith(root + path.sep)) throw missingFile(storedPath);
    return file;
  }

  async function keep(localFile: string, storedPath: string): Promise<void> {
    const target = at(storedPath);
    await inFolder(path.dirname(target), () => rename(localFile, target));
    await syncFolder(path.dirname(target));
  }

  return {
    keep,
    move: (from, to) => keep(at(from), to),
    remove: (storedPath) => rm(at(storedPath), { force: true }),
    check: () => access(`${root}${path.sep}.`, constants.W_OK),

    async open(storedPath, range) {
      const handle = await open(at(storedPath), "r").catch(unlessGone);
      if (!handle) throw missingFile(storedPath);
      return handle.createReadStream({ ...range, highWaterMark: CHUNK_BYTES });
    },

    async *list(folder) {
      for await (const { name } of (await opendir(at(folder)).catch(unlessGone)) ?? []) {
        const file = await stat(at(`${folder}/${name}`)).catch(unlessGone);
        if (file?.isFile()) yield { path: `${folder}/${name}`, writtenAt: file.mtime };
      }
    },
  };
}
