import { create } from "content-disposition";
import type { Download } from "@/services/reports/download";

/** The exact name goes in `filename*`; the ASCII one beside it is for old clients. */
export const dispositionOf = (filename: string, type: "inline" | "attachment") =>
  create(filename, { type, fallback: filename.replace(/[^ -~]|%/g, "_") });

/** Produces a chunk only after the client has read the previous one. */
export function bodyOf(chunks: Download["chunks"]): ReadableStream<Uint8Array> {
  const iterator = Symbol.asyncIterator in chunks ? chunks[Symbol.asyncIterator]() : chunks[Symbol.iterator]();
  return new ReadableStream({
    async pull(controller) {
      const next = await iterator.next();
      if (next.done) controller.close();
      else controller.enqueue(next.value);
    },
    cancel: async () => void (await iterator.return?.()),
  });
}

/** A JSON array whose items are too large to hold all at once. */
export function jsonListAnswer<Item>(items: Item[], load: (item: Item) => Promise<unknown>): Response {
  async function* chunks() {
    yield Buffer.from("[");
    for (const [place, item] of items.entries())
      yield Buffer.from((place > 0 ? "," : "") + JSON.stringify(await load(item)));
    yield Buffer.from("]");
  }
  return new Response(bodyOf(chunks()), {
    headers: { "Content-Type": "application/json", "Cache-Control": "no-store" },
  });
}

export function downloadAnswer({ filename, contentType, chunks }: Download): Response {
  return new Response(bodyOf(chunks), {
    headers: {
      "Content-Type": contentType,
      "Content-Disposition": dispositionOf(filename, "attachment"),
      "Cache-Control": "no-store",
    },
  });
}
