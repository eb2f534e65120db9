import { once } from "node:events";
import type { Readable } from "node:stream";
import { finished } from "node:stream/promises";
import busboy, { type Busboy, type FileInfo } from "busboy";
import { badRequest, errorMessage, invalid, isRefusal, tooLarge } from "@/domain/errors/errors";
import { sizeInWords } from "@/domain/text/text";
import { settings } from "@/infra/settings";
import { discardFile, fileTooLarge, receiveAndValidateFile, type ReceivedFile } from "@/services/storage/incoming";
import { chunksOf } from "../body";

const MAX_FIELDS = 30;
const MAX_FIELD_BYTES = 16_384;
const ROOM_FOR_FIELDS = MAX_FIELDS * MAX_FIELD_BYTES;

export interface Form {
  fields: Record<string, string>;
  files: [ReceivedFile, ...ReceivedFile[]];
}

const badForm = (why: string) => badRequest("bad_form", why);

function parserFor(request: Request): Busboy {
  const type = request.headers.get("content-type") ?? "";
  if (!/^multipart\/form-data\b/i.test(type)) throw badForm("Send the upload as multipart/form-data.");
  try {
    const limits = { fields: MAX_FIELDS, fieldSize: MAX_FIELD_BYTES, parts: 100 };
    return busboy({ headers: { "content-type": type }, defParamCharset: "utf8", preservePath: true, limits });
  } catch {
    throw badForm("The Content-Type header names no multipart boundary.");
  }
}

/** busboy reports a part without a type, as Python's requests sends it, as text/plain. The part's own header tells which it is. */
function declaredTypeOf({ mimeType, filename }: FileInfo, recent: Uint8Array[]): string {
  if (mimeType !== "text/plain") return mimeType;
  const headers =
    Buffer.concat(recent)
      .toString()
      .match(/^(?:content-[\w-]+:.*\r\n)+/gim) ?? [];
  return headers.some((header) => header.includes(`${filename}"`) && /^content-type:\s*text\/plain/im.test(header))
    ? mimeType
    : "";
}

async function parse(
  request: Request,
  maxFiles: number,
  files: Promise<ReceivedFile>[],
): Promise<Record<string, string>> {
  const parser = parserFor(request);
  const fields = new Map<string, string>();
  let recent: Uint8Array[] = [];
  let failure: Error | undefined;
  const fail = (error: Error) => {
    failure ??= error;
    parser.destroy(new Error("stopped"));
  };

  parser.on("field", (name: string | undefined = "", value, { valueTruncated }) => {
    if (name === "file") fail(badForm("The part named file has no file name. With curl, write file=@receipt.jpg."));
    else if (valueTruncated) fail(invalid({ [name]: "This is too long." }));
    else if ((fields.get(name) ?? value) !== value) fail(invalid({ [name]: "Give this only once." }));
    else fields.set(name, value);
  });
  parser.on("file", (name, stream: Readable, info) => {
    stream.on("error", () => undefined); // The parser reports the same error.
    if (parser.destroyed) return;
    if (name !== "file") return fail(badForm(`Send the receipt in a part named file, not ${name}.`));
    if (files.length === maxFiles) {
      return fail(
        badRequest(
          "too_many_files",
          maxFiles === 1 ? "Send one file, or use /receipts/batch." : `Send at most ${maxFiles} files.`,
        ),
      );
    }
    // Browsers and curl write a quotation mark in a name as %22.
    const filename = info.filename?.replaceAll("%22", '"') ?? "";
    const file = receiveAndValidateFile(
      filename,
      declaredTypeOf(info, recent),
      stream.iterator({ destroyOnReturn: false }),
    );
    files.push(file);
    file.then(
      (taken) => ("refusal" in taken && maxFiles === 1 ? fail(taken.refusal) : stream.resume()),
      (error: Error) => error !== stream.errored && fail(error),
    );
  });
  for (const limit of ["fieldsLimit", "partsLimit"])
    parser.on(limit, () => fail(badForm(`Send at most ${MAX_FIELDS} fields.`)));

  async function feed(): Promise<void> {
    const maxBytes = maxFiles * settings().MAX_UPLOAD_BYTES + ROOM_FOR_FIELDS;
    const overLimit = () =>
      maxFiles === 1 ? fileTooLarge() : tooLarge(`The request is larger than ${sizeInWords(maxBytes)}.`);
    for await (const chunk of chunksOf(request, maxBytes, overLimit)) {
      if (parser.destroyed) return;
      recent = [...recent.slice(-1), chunk];
      if (!parser.write(chunk)) await once(parser, "drain");
    }
    parser.end();
  }
  feed().catch((error: unknown) => (isRefusal(error) ? fail(error) : parser.destroy(new Error(errorMessage(error)))));

  await finished(parser).catch((error: unknown) => {
    throw failure ?? badForm(`The multipart body is malformed: ${errorMessage(error).toLowerCase()}.`);
  });
  return Object.fromEntries(fields);
}

/** Streams a form's files to disk, and afterwards removes each that `use` did not keep. */
export async function withForm<Result>(
  request: Request,
  maxFiles: number,
  use: (form: Form) => Promise<Result>,
): Promise<Result> {
  const arriving: Promise<ReceivedFile>[] = [];
  try {
    const fields = await parse(request, maxFiles, arriving);
    const [first, ...rest] = await Promise.all(arriving);
    if (!first)
      throw badRequest("no_file", "Send the receipt in a part named file.", { file: "Add the receipt's file." });
    return await use({ fields, files: [first, ...rest] });
  } finally {
    await Promise.allSettled(arriving.map((file) => file.then(discardFile)));
  }
}
