import { Readable } from "node:stream";
import { create } from "content-disposition";
import type { Download } from "@/services/reports/export-month";

/** The exact name goes in `filename*`; the ASCII one beside it is for old clients. */
export const dispositionOf = (filename: string, type: "inline" | "attachment") =>
  create(filename, { type, fallback: filename.replace(/[^ -~]|%/g, "_") });

export function downloadAnswer({ filename, contentType, chunks }: Download): Response {
  const body = Readable.toWeb(Readable.from(chunks, { objectMode: false })) as ReadableStream<Uint8Array>;
  return new Response(body, {
    headers: {
      "Content-Type": contentType,
      "Content-Disposition": dispositionOf(filename, "attachment"),
      "Cache-Control": "no-store",
    },
  });
}
