import parseRange from "range-parser";
import { z } from "zod";
import { Refusal } from "@/domain/errors/errors";
import { oneOf, yesNo } from "@/domain/text/fields";
import { ALL_FILE_TYPES } from "@/domain/files/file-types";
import { metadataSchema } from "@/domain/expenses/expense";
import { getMetadata, getPreview } from "@/services/files/preview";
import { removeFile } from "@/services/files/attach";
import { getOriginal } from "@/services/files/find";
import { json } from "../answers";
import { BODY_LENGTH } from "../headers";
import { bodyOf, dispositionOf } from "./download";
import { route } from "./route";

const common = { method: "GET", tag: "Files", permission: "use:own" } as const;

/** A browser may keep the bytes but asks before each use, so the access check runs every time. */
const revalidated = (tag: string) => ({ ETag: `"${tag}"`, "Cache-Control": "private, no-cache" });

function notModified(request: Request, tag: string): Response | undefined {
  const held = request.headers.get("if-none-match");
  if (held === "*" || held?.includes(`"${tag}"`)) return new Response(null, { status: 304, headers: revalidated(tag) });
}

/** One range of bytes. Several, a malformed one or one for other content mean the whole file. */
function rangeOf({ headers }: Request, size: number, tag: string) {
  const wanted = headers.get("range");
  if (!wanted?.startsWith("bytes=") || (headers.get("if-range") ?? `"${tag}"`) !== `"${tag}"`) return undefined;
  // A suffix longer than the file means all of it.
  if (Number(/^bytes=-(\d+)$/.exec(wanted)?.[1]) > size) return { start: 0, end: size - 1 };
  const ranges = parseRange(size, wanted, { combine: true });
  if (ranges === -1)
    throw new Refusal(416, "bad_range", `The file has ${size} bytes.`, {}, { "Content-Range": `bytes */${size}` });
  return ranges !== -2 && ranges.length === 1 ? ranges[0] : undefined;
}

const fileRoute = (path: string, summary: string) =>
  route(
    {
      ...common,
      path,
      summary,
      query: z.object({ download: yesNo.optional().describe("With 1, a browser saves the file.") }),
      answer: { status: 200, files: ALL_FILE_TYPES },
    },
    async ({ actor, id, fileId, request, query }) => {
      const { file, open, signedUrl } = await getOriginal(actor, id, fileId);
      const { checksum_sha256: tag, file_size: size } = file;
      const unchanged = notModified(request, tag);
      if (unchanged) return unchanged;
      // A browser would run the scripts and style sheets that XML can hold.
      const isSaved = query.download || file.content_type === "application/xml";
      const disposition = dispositionOf(file.original_filename, isSaved ? "attachment" : "inline");
      const elsewhere = request.method === "GET" && (await signedUrl(disposition));
      if (elsewhere)
        return new Response(null, {
          status: 302,
          headers: { Location: elsewhere, ETag: `"${tag}"`, "Cache-Control": "no-store" },
        });
      const range = rangeOf(request, size, tag);
      return new Response(request.method === "HEAD" ? null : bodyOf(await open(range)), {
        status: range ? 206 : 200,
        headers: {
          ...revalidated(tag),
          // The server would compress XML, and its length and ranges would then be wrong.
          ...(file.content_type === "application/xml" && { "Cache-Control": "private, no-cache, no-transform" }),
          "Accept-Ranges": "bytes",
          "Content-Type": file.content_type,
          "Content-Disposition": disposition,
          [BODY_LENGTH]: String(range ? range.end - range.start + 1 : size),
          ...(range && { "Content-Range": `bytes ${range.start}-${range.end}/${size}` }),
        },
      });
    },
  );

export const getFile = fileRoute(
  "/receipts/{id}/file",
  "The first file's bytes, with Range and ETag; with S3, a redirect to them",
);

export const getOneFile = fileRoute("/receipts/{id}/files/{file_id}", "The same for any of an expense's files");

export const deleteFile = route(
  {
    ...common,
    method: "DELETE",
    path: "/receipts/{id}/files/{file_id}",
    summary: "Remove a file from a draft that was never sent",
    answer: { status: 204 },
  },
  async ({ actor, id, fileId = "" }) => {
    await removeFile(actor, id, fileId);
    return new Response(null, { status: 204 });
  },
);

const whichFile = z.string().optional().describe("The first file if left out.");

const PAGE = "The page is a whole number from 1.";

export const getPreviewImage = route(
  {
    ...common,
    path: "/receipts/{id}/preview",
    summary: "One page as an upright JPEG, without the original's metadata",
    query: z.object({
      page: z.coerce.number(PAGE).int(PAGE).min(1, PAGE).default(1),
      size: oneOf(["full", "thumb"]).default("full"),
      file_id: whichFile,
    }),
    answer: { status: 200, files: ["image/jpeg"] },
  },
  async ({ actor, id, request, query }) => {
    const { tag, load } = await getPreview(actor, id, query.page, query.size, query.file_id);
    const headers = { ...revalidated(tag), "Content-Type": "image/jpeg" };
    return notModified(request, tag) ?? new Response(new Uint8Array(await load()), { headers });
  },
);

export const getFileMetadata = route(
  {
    ...common,
    path: "/receipts/{id}/metadata",
    summary: "What the file says of itself; never a location",
    query: z.object({ file_id: whichFile }),
    answer: { status: 200, json: metadataSchema },
  },
  async ({ actor, id, query }) => json(await getMetadata(actor, id, query.file_id)),
);
