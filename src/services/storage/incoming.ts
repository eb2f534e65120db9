import { badRequest, isRefusal, tooLarge, type Refusal } from "@/domain/errors/errors";
import { MAX_FILENAME_LENGTH, judgeFile, plainFilename, type FileType } from "@/domain/files/file-types";
import { counted, sizeInWords } from "@/domain/text/text";
import { discard, receiveFile, type Incoming } from "@/infra/files/incoming";
import { findMalware } from "@/infra/scanner";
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

async function validateFile(incoming: Incoming, filename: string, declaredType: string): Promise<AcceptedFile> {
  const malware = incoming.size > 0 && (await findMalware(incoming.path));
  if (malware) {
    const why = `The virus scanner found ${malware} in this file.`;
    throw badRequest("malware", why, { file: why });
  }
  const type = judgeFile({ filename, declaredType, head: incoming.head }, settings().ALLOWED_CONTENT_TYPES);
  if (!type.ok) throw badFile(type.why);
  return { ...incoming, filename, type: type.value };
}

/**
 * Streams a file to disk and validates it. A refused file leaves nothing on disk, and its stream may be partly unread.
 */
export async function receiveAndValidateFile(
  sentName: string,
  declaredType: string,
  chunks: AsyncIterable<Uint8Array>,
): Promise<ReceivedFile> {
  const filename = plainFilename(sentName);
  try {
    if (filename.length > MAX_FILENAME_LENGTH)
      throw badFile(`A file name can have at most ${MAX_FILENAME_LENGTH} characters.`);
    const incoming = await receiveFile(withinLimit(chunks));
    return await validateFile(incoming, filename, declaredType).catch((error: unknown) =>
      discard(incoming).then(() => Promise.reject(error as Error)),
    );
  } catch (error) {
    if (isRefusal(error)) return { filename, refusal: error };
    throw error;
  }
}

export async function discardFile(file: ReceivedFile): Promise<void> {
  if ("path" in file) await discard(file);
}
