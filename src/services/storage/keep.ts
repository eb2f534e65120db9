import { FILE_TYPES, type FileType } from "@/domain/files/file-types";
import { write, type Db } from "@/infra/db/client";
import type { NewFile } from "@/infra/db/file-queries";
import { store } from "@/infra/files/store";
import { metrics } from "@/infra/metrics";
import { forgetPreviews } from "@/infra/preview-cache";
import { newId } from "@/infra/tokens";
import type { AcceptedFile } from "./incoming";

export const storedPathOf = (id: string, type: FileType, uploadedAt: Date) =>
  `${uploadedAt.toISOString().slice(0, 7).replace("-", "/")}/${id}.${FILE_TYPES[type].extension}`;

/**
 * A commit that reported an error may still have succeeded or be in progress, so check for the row under the write
 * lock. If that check fails, the file is left for the sweep.
 */
async function removeUnused({ id, storedPath }: NewFile, mayHaveCommitted: boolean): Promise<void> {
  let isUnused = !mayHaveCommitted;
  // The result is valid even if the commit, which is shared with other writes, fails, as on a full disk.
  if (mayHaveCommitted)
    await write(async (tx) => {
      isUnused = (await tx.expenseFile.count({ where: { id } })) === 0;
    }).catch(() => undefined);
  if (isUnused) await store.get().remove(storedPath);
}

function newFileOf(upload: AcceptedFile): NewFile {
  const id = newId();
  return {
    id,
    originalFilename: upload.filename || `receipt.${FILE_TYPES[upload.type].extension}`,
    storedPath: storedPathOf(id, upload.type, new Date()),
    contentType: upload.type,
    fileSize: upload.size,
    checksum: upload.checksum,
    mailDigest: null,
  };
}

/**
 * Makes the files durable, then runs the transaction that creates their rows. The files are removed again if it fails
 * or the request is a repeat.
 */
export async function storeFiles<Result extends { isRepeat: boolean }>(
  uploads: AcceptedFile[],
  save: (tx: Db, files: NewFile[]) => Promise<Result>,
): Promise<Result> {
  const pairs = uploads.map((upload) => ({ upload, file: newFileOf(upload) }));
  const files = pairs.map(({ file }) => file);
  let isKept = false;
  let mayHaveCommitted = false;
  try {
    for (const { upload, file } of pairs) await store.get().keep(upload.path, file.storedPath, upload.type);
    const result = await write(async (tx) => {
      const saved = await save(tx, files);
      mayHaveCommitted = !saved.isRepeat;
      return saved;
    });
    isKept = !result.isRepeat;
    for (const { fileSize } of isKept ? files : []) {
      metrics().uploads.inc();
      metrics().uploadBytes.inc(fileSize);
    }
    return result;
  } finally {
    for (const file of isKept ? [] : files) await removeUnused(file, mayHaveCommitted).catch(() => undefined);
  }
}

export const storeFile = <Result extends { isRepeat: boolean }>(
  upload: AcceptedFile,
  save: (tx: Db, file: NewFile) => Promise<Result>,
) => storeFiles([upload], (tx, [file]) => save(tx, file as NewFile));

/** Call this after the commit that deleted their rows, so a failure leaves an orphan, never a row with no file. */
export async function dropFiles(files: NewFile[]): Promise<void> {
  for (const { storedPath, checksum } of files) {
    await store
      .get()
      .remove(storedPath)
      .catch(() => undefined);
    await forgetPreviews(checksum);
  }
}
