import { badRequest, isRefusal, tooLarge, type Refusal } from "@/domain/errors";
import { MAX_FILENAME_LENGTH, judgeFile, plainFilename, type FileType } from "@/domain/file-types";
import { counted, sizeInWords } from "@/domain/text";
import { receiveFile, removeFile, type Incoming } from "@/infra/files";
import { settings } from "@/infra/settings";

export interface AcceptedFile extends Incoming {
  filename: string;
  type: FileType;
}

export type ReceivedFile = AcceptedFile | { filename: string; refusal: Refusal };

export function fileTooLarge(): Refusal {
  const limit = settings().MAX_UPLOAD_BYTES;
  const why = `The file is larger than ${sizeInWords(limit)} (${counted(limit, "byte")}).`;
  return tooLarge(why, { file: why });
}

const badFile = (why: string) => badRequest("bad_file", why, { file: why });

async function* withinLimit(chunks: AsyncIterable<Uint8Array>): AsyncIterable<Uint8Array> {
  let left = settings().MAX_UPLOAD_BYTES;
  for await (const chunk of chunks) {
    if ((left -= chunk.length) < 0) throw fileTooLarge();
    yield chunk;
  }
}

/** Streams a file to disk and judges it. A refused one leaves nothing behind, and may be left partly unread. */
export async function takeFile(
  sentName: string,
  declaredType: string,
  chunks: AsyncIterable<Uint8Array>,
): Promise<ReceivedFile> {
  const filename = plainFilename(sentName);
  try {
    if (filename.length > MAX_FILENAME_LENGTH)
      throw badFile(`A file name can have at most ${MAX_FILENAME_LENGTH} characters.`);
    const incoming = await receiveFile(withinLimit(chunks));
    const type = judgeFile({ filename, declaredType, head: incoming.head }, settings().ALLOWED_CONTENT_TYPES);
    if (type.ok) return { ...incoming, filename, type: type.value };
    await removeFile(incoming.path);
    throw badFile(type.why);
  } catch (error) {
    if (isRefusal(error)) return { filename, refusal: error };
    throw error;
  }
}

/** Does nothing to a file that has become a receipt's, since that has another name by now. */
export async function discardFile(file: ReceivedFile): Promise<void> {
  if ("path" in file) await removeFile(file.path);
}
