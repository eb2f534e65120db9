import { MAX_MAIL_BYTES } from "@/domain/mail/limits";
import { SYSTEM } from "@/domain/people/actor";
import { sizeInWords } from "@/domain/text/text";
import { log } from "@/infra/log";
import type { Message } from "@/infra/mail-in/mailbox";
import { importMail } from "./take";

/** A message that fails stays unmarked, so the next poll retries it. It does not block other messages. */
async function handle({ raw, isTooLarge }: Message): Promise<boolean> {
  try {
    await importMail(SYSTEM, raw, {
      tooLarge: isTooLarge ? `It is larger than ${sizeInWords(MAX_MAIL_BYTES)}.` : undefined,
    });
    return true;
  } catch (err) {
    log().warn({ err }, "a mail could not be taken yet");
    return false;
  }
}

/** Imports mail from the mailbox until `stopping` is aborted or the connection fails. */
export async function fetchMail(address: string, stopping: AbortSignal): Promise<void> {
  const { watchMailbox } = await import("@/infra/mail-in/mailbox");
  await watchMailbox(address, handle, stopping).catch((error: Error & { responseText?: string }) =>
    // Log only the text: the library's error includes the failed command, which may contain the password.
    log().warn({ why: error.responseText ?? error.message }, "the mailbox could not be read"),
  );
}
