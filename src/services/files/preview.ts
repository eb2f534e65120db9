import type { Actor } from "@/domain/people/actor";
import { Refusal, isRefusal, notFound } from "@/domain/errors/errors";
import type { FileMetadata } from "@/domain/expenses/expense";
import type { FileRow } from "@/infra/db/file-queries";
import { MAX_SHOWN_PAGES } from "@/infra/decoder/limits";
import type { SourceFile } from "@/infra/pictures/picture";
import { Decoder } from "@/infra/decoder/process";
import type { Answer } from "@/infra/decoder/tasks";
import { readStored } from "@/infra/files/store";
import { log } from "@/infra/log";
import { cached } from "@/infra/preview-cache";
import { shared } from "@/infra/shared";
import { findFile } from "./find";

// Till receipts are long, so the height limit is larger than the width limit.
const SIZES = { full: { width: 1800, height: 5400, longest: 30_000 }, thumb: { width: 240, height: 720 } };
const NO_METADATA: FileMetadata = {
  width: null,
  height: null,
  pages: null,
  created: null,
  producer: null,
  title: null,
};
/** Increase this when rendering changes, to invalidate cached previews. */
const RENDER_VERSION = 2;
const RETRY_AFTER_MS = 300_000;

export type PreviewSize = keyof typeof SIZES;
type Original = Pick<FileRow, "storedPath" | "contentType" | "checksum">;

export const sourceOf = async ({ storedPath, contentType }: Original): Promise<SourceFile> => ({
  bytes: await readStored(storedPath),
  type: contentType,
});

const unreadable = (why: string) => new Refusal(422, "unreadable", `${why} The original can still be downloaded.`);

/** Requests wait on this shared decoder, so a file that hung or crashed it is refused for a while. */
async function decode<Result>(
  original: Original,
  task: (decoder: Decoder, file: SourceFile) => Promise<Answer<Result>>,
) {
  const failedChecksums = shared("troubled-files", () => new Set<string>());
  if (!failedChecksums.has(original.checksum)) {
    // Load each file only when its turn comes, so that queued files use no memory.
    const lane = shared("preview-decoder", () => ({ decoder: new Decoder(), last: Promise.resolve<unknown>(null) }));
    const turn = lane.last.then(async () => task(lane.decoder, await sourceOf(original)));
    lane.last = turn.catch(() => null);
    const answer = await turn;
    if (!("error" in answer)) return answer;
    log().warn({ storedPath: original.storedPath, error: answer.error }, "a file could not be decoded");
    failedChecksums.add(original.checksum);
    setTimeout(() => failedChecksums.delete(original.checksum), RETRY_AFTER_MS).unref();
  }
  return { unreadable: "This file could not be opened." };
}

async function metadataOf(original: Original): Promise<FileMetadata> {
  const json = await cached(original.checksum, "metadata.json", async () => {
    const answer = await decode(original, (decoder, file) => decoder.run("metadata", file));
    if ("unreadable" in answer) throw unreadable(answer.unreadable);
    return Buffer.from(JSON.stringify(answer.result));
  });
  return JSON.parse(new TextDecoder().decode(json)) as FileMetadata;
}

const previewName = (page: number, size: PreviewSize) => `${page}-${size}-${RENDER_VERSION}.jpg`;

function previewOf(original: Original, page: number, size: PreviewSize): Promise<Uint8Array> {
  return cached(original.checksum, previewName(page, size), async () => {
    if (page > 1 && page > Math.min((await metadataOf(original)).pages ?? 1, MAX_SHOWN_PAGES)) throw notFound("page");
    const answer = await decode(original, (decoder, file) => decoder.run("preview", { file, page, most: SIZES[size] }));
    if ("unreadable" in answer) throw unreadable(answer.unreadable);
    return answer.result;
  });
}

/**
 * Caches the previews for lists and the review queue on a worker's decoder. On failure they are rendered on first use.
 */
export async function preparePreviews(original: Original, file: SourceFile, decoder: Decoder): Promise<void> {
  for (const size of ["thumb", "full"] as const) {
    const answer = await decoder.run("preview", { file, page: 1, most: SIZES[size] });
    if (!("result" in answer)) return;
    await cached(original.checksum, previewName(1, size), () => Promise.resolve(answer.result));
  }
}

/** Returns empty metadata for a file that cannot be opened. */
export async function getMetadata(actor: Actor, id: string, fileId?: string): Promise<FileMetadata> {
  return metadataOf(await findFile(actor, id, fileId)).catch((error: unknown) => {
    if (isRefusal(error) && error.code === "unreadable") return NO_METADATA;
    throw error;
  });
}

export async function getPreview(actor: Actor, id: string, page: number, size: PreviewSize, fileId?: string) {
  const file = await findFile(actor, id, fileId);
  return { tag: `${file.checksum}-${page}-${size}-${RENDER_VERSION}`, load: () => previewOf(file, page, size) };
}

/**
 * Yields a file's first pages as JPEGs, with a document's width in points, or a problem if it cannot be rendered. The
 * caller must have done the access check.
 */
export async function* picturesOf(
  original: Original,
  most: number,
): AsyncIterable<{ jpeg: Uint8Array; points: number | null; leftOut: number } | { problem: string }> {
  try {
    const metadata = original.contentType.startsWith("image/") ? NO_METADATA : await metadataOf(original);
    const pages = metadata.pages ?? 1;
    for (let page = 1; page <= Math.min(Math.max(pages, 1), most); page++) {
      yield {
        jpeg: await previewOf(original, page, "full"),
        points: metadata.width,
        leftOut: page === most ? pages - most : 0,
      };
    }
  } catch (error) {
    if (!isRefusal(error) || error.code === "unavailable") throw error;
    yield { problem: error.message };
  }
}
