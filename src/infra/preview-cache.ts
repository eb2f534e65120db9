import { mkdir, readFile, rename, rm, writeFile } from "node:fs/promises";
import path from "node:path";
import { errorCode } from "@/domain/errors/errors";
import { log } from "./log";
import { settings } from "./settings";
import { shared } from "./shared";
import { newId } from "./tokens";

const folderOf = (checksum: string) => path.join(settings().DATA_DIR, "previews", checksum.slice(0, 2), checksum);

async function store(file: string, content: Uint8Array): Promise<void> {
  const tempFile = `${file}.${newId()}`;
  try {
    await mkdir(path.dirname(file), { recursive: true, mode: 0o700 });
    await writeFile(tempFile, content, { flush: true });
    await rename(tempFile, file);
  } catch (err) {
    log().warn({ err }, "a preview could not be kept");
    await rm(tempFile, { force: true });
  }
}

/** Something derived from an original, made on first use. The folder can be deleted at any time. */
export async function cached(checksum: string, name: string, make: () => Promise<Uint8Array>): Promise<Uint8Array> {
  const file = path.join(folderOf(checksum), name);
  try {
    return await readFile(file);
  } catch (error) {
    if (errorCode(error) !== "ENOENT") throw error;
  }
  const inFlight = shared("previews", () => new Map<string, Promise<Uint8Array>>());
  const making =
    inFlight.get(file) ??
    make()
      .then((content) => store(file, content).then(() => content))
      .finally(() => inFlight.delete(file));
  inFlight.set(file, making);
  return making;
}

export const forgetPreviews = (checksum: string) => rm(folderOf(checksum), { recursive: true, force: true });
