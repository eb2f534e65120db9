// What a decoder process makes of a message.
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
import { takeFile, type ReceivedFile } from "../storage/incoming";

const SHRUNK = { width: 2400, height: 4000 };
const IDENTIFYING = /^(?:message-id|from|date|subject):.*/gim;

/** A decoder may die through no fault of the message, as at a shutdown, so it gets a second try. */
export async function decode<Name extends TaskName>(name: Name, input: TaskInput<Name>) {
  const decoder = shared("mail-decoder", () => new Decoder());
  const answer = await decoder.run(name, input);
  return "error" in answer ? decoder.run(name, input) : answer;
}

/** This is a stored format. It leaves out the headers that each delivery adds, and the kind of line ending. */
export function digestOf(raw: Buffer): string {
  const text = raw.toString("latin1").replaceAll("\r\n", "\n");
  const end = text.includes("\n\n") ? text.indexOf("\n\n") : 0;
  const identity =
    text
      .slice(0, end)
      .replace(/\n[ \t]+/g, " ")
      .match(IDENTIFYING) ?? [];
  return createHash("sha256")
    .update(identity.sort().join("\n"))
    .update(text.slice(end).trimEnd(), "latin1")
    .digest("hex");
}

/** A phone's photo may be over the limit. The raw message keeps the original. */
async function fitted(name: string, bytes: Uint8Array): Promise<[string, Uint8Array]> {
  const type = detectFileType(bytes);
  if (bytes.length <= settings().MAX_UPLOAD_BYTES || !type?.startsWith("image/")) return [name, bytes];
  const answer = await decode("preview", { file: { bytes: Buffer.from(bytes), type }, page: 1, most: SHRUNK });
  return "result" in answer ? [`${name.replace(/\.\w+$/, "") || "receipt"}.jpg`, answer.result] : [name, bytes];
}

/** Puts one find through the checks of any upload. `ownAddresses` are the employee's, who is no merchant. */
export async function fileOf(found: Found, ownAddresses: string[]): Promise<ReceivedFile> {
  if ("bytes" in found) {
    const [name, bytes] = await fitted(found.name.slice(-200), found.bytes);
    return takeFile(name, "", Readable.from([bytes]));
  }
  const { original } = found;
  const drawn = await decode("drawMail", {
    original,
    merchant: ownAddresses.includes(original.address) ? "" : merchantOf(original),
  });
  const name = `${original.subject.replace(/[/\\]/g, "-").slice(0, 100).trim() || "mail"}.pdf`;
  if ("result" in drawn) return takeFile(name, "", Readable.from([drawn.result]));
  return { filename: name, refusal: badRequest("bad_file", "The mail's text could not be drawn.") };
}
