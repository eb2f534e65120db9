import { notFound } from "@/domain/errors/errors";
import type { Actor } from "@/domain/people/actor";
import { read } from "@/infra/db/client";
import type { ExpenseRow } from "@/infra/db/expense-rows";
import type { FileRow } from "@/infra/db/file-queries";
import { store, type ByteRange } from "@/infra/files/store";
import { presentFile } from "../expenses/present";
import { findVisible } from "../expenses/rows";

/** Without an id, returns the first file. */
export function fileIn({ files }: ExpenseRow, fileId?: string): FileRow {
  const file = files.find(({ id }) => fileId === undefined || id === fileId);
  if (!file) throw notFound("file");
  return file;
}

/** Files are always loaded through their expense, so the access check always runs. */
export const findFile = async (actor: Actor, id: string, fileId?: string) =>
  fileIn(await findVisible(read(), actor, id), fileId);

export async function getOriginal(actor: Actor, id: string, fileId?: string) {
  const file = await findFile(actor, id, fileId);
  return {
    file: presentFile(file),
    open: (range?: ByteRange) => store.get().open(file.storedPath, range),
    signedUrl: async (disposition: string) =>
      store.get().signedUrl?.(file.storedPath, { type: file.contentType, disposition }),
  };
}
