// Parses incoming mail, and converts its parts to files in a decoder process.
import { createHash } from "node:crypto";
import { Readable } from "node:stream";
import { badRequest } from "@/domain/errors/errors";
import { detectFileType } from "@/domain/files/file-types";
import { merchantOf } from "@/domain/mail/original";
import { Decoder } from "@/infra/decoder/process";
import type { TaskInput, TaskName } from "@/infra/decoder/tasks";
import type { Found } from "@/infra/mail-in/parse";
import { settings } from "@/infra/settings";
import { shared } from "@/infra/shared";
import { receiveAndValidateFile, type ReceivedFile } from "../storage/incoming";

const SHRUNK_SIZE = { width: 2400, height: 4000 };
const IDENTIFYING_HEADERS = /^(?:message-id|from|date|subject):.*/gim;

/** Retries once, because a decoder can die for reasons unrelated to the message, such as a shutdown. */
export async function decode<Name extends TaskName>(name: Name, input: TaskInput<Name>) {
  const decoder = shared("mail-decoder", () => new Decoder());
  const answer = await decoder.run(name, input);
  return "error" in answer ? decoder.run(name, input) : answer;
}

/**
 * Hashes a message for deduplication, ignoring line endings and the headers that each delivery adds. The digest is
 * stored, so its format must not change.
 */
export function digestOf(raw: Buffer): string {
  const text = raw.toString("latin1").replaceAll("\r\n", "\n");
  const end = text.includes("\n\n") ? text.indexOf("\n\n") : 0;
  const identity =
    text
      .slice(0, end)
      .replace(/\n[ \t]+/g, " ")
      .match(IDENTIFYING_HEADERS) ?? [];
  return createHash("sha256")
    .update(identity.sort().join("\n"))
    .update(text.slice(end).trimEnd(), "latin1")
    .digest("hex");
}

/** Shrinks a photo that is over the upload limit. The raw message keeps the original. */
async function shrinkIfTooLarge(name: string, bytes: Uint8Array): Promise<[string, Uint8Array]> {
  const type = detectFileType(bytes);
  if (bytes.length <= settings().MAX_UPLOAD_BYTES || !type?.startsWith("image/")) return [name, bytes];
  const answer = await decode("preview", { file: { bytes: Buffer.from(bytes), type }, page: 1, most: SHRUNK_SIZE });
  return "result" in answer ? [`${name.replace(/\.\w+$/, "") || "receipt"}.jpg`, answer.result] : [name, bytes];
}

/**
 * Turns an attachment or a message body into a file, with the usual upload checks. `ownAddresses` are the employee's,
 * and are never used as the merchant.
 */
export async function fileOf(found: Found, ownAddresses: string[]): Promise<ReceivedFile> {
  if ("bytes" in found) {
    const [name, bytes] = await shrinkIfTooLarge(found.name.slice(-200), found.bytes);
    return receiveAndValidateFile(name, "", Readable.from([bytes]));
  }
  const { original } = found;
  const drawn = await decode("drawMail", {
    original,
    merchant: ownAddresses.includes(original.address) ? "" : merchantOf(original),
  });
  const name = `${original.subject.replace(/[/\\]/g, "-").slice(0, 100).trim() || "mail"}.pdf`;
  if ("result" in drawn) return receiveAndValidateFile(name, "", Readable.from([drawn.result]));
  return { filename: name, refusal: badRequest("bad_file", "The mail's text could not be drawn.") };
}
