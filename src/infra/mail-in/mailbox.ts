import { once } from "node:events";
import { ImapFlow } from "imapflow";
import { MAX_MAIL_BYTES } from "@/domain/mail/limits";

/** Whoever looks into the mailbox marks mail as seen, so that flag cannot say what was handled. */
const HANDLED = "ChitbookHandled";
/** For servers that allow no keywords, such as Exchange. */
const HANDLED_FOLDER = "Chitbook";
const LOOK_EVERY_MS = 30_000;
const HEAD_BYTES = 64 * 1024;

const isThisMachine = (host: string) => /^(?:localhost|127(?:\.\d+){3}|::1)$/.test(host);

export interface Message {
  /** Only its start, if it is too large. */
  raw: Buffer;
  isTooLarge: boolean;
}

function clientFor(url: URL): ImapFlow {
  const host = url.hostname.replace(/^\[|\]$/g, "");
  const secure = url.protocol === "imaps:";
  return new ImapFlow({
    host,
    port: Number(url.port) || (secure ? 993 : 143),
    secure,
    // The password never crosses a network in the clear.
    doSTARTTLS: secure ? undefined : !isThisMachine(host),
    auth: { user: decodeURIComponent(url.username), pass: decodeURIComponent(url.password) },
    logger: false,
    connectionTimeout: 15_000,
    socketTimeout: 120_000,
  });
}

/** `handle` gives false for a message that is to be tried again. The others are marked only after it has returned. */
async function handleWaiting(client: ImapFlow, handle: (message: Message) => Promise<boolean>, stopping: AbortSignal) {
  const allowsKeywords = client.mailbox !== false && client.mailbox.permanentFlags?.has("\\*") !== false;
  if (!allowsKeywords) await client.mailboxCreate(HANDLED_FOLDER);
  const uids = await client.search({ deleted: false, ...(allowsKeywords && { unKeyword: HANDLED }) }, { uid: true });
  for (const uid of (uids || []).map(String)) {
    if (stopping.aborted) return;
    const head = await client.fetchOne(uid, { size: true }, { uid: true });
    const isTooLarge = head !== false && (head?.size ?? 0) > MAX_MAIL_BYTES;
    const message = await client.fetchOne(
      uid,
      { source: isTooLarge ? { maxLength: HEAD_BYTES } : true },
      { uid: true },
    );
    // Another instance may have moved it meanwhile.
    if (!message || !message.source || !(await handle({ raw: message.source, isTooLarge }))) continue;
    if (allowsKeywords) await client.messageFlagsAdd(uid, [HANDLED, "\\Seen"], { uid: true });
    else await client.messageMove(uid, HANDLED_FOLDER, { uid: true });
  }
}

/** Hands over each message of a mailbox as it comes, until `stopping`. Throws when the connection fails. */
export async function watchMailbox(
  address: string,
  handle: (message: Message) => Promise<boolean>,
  stopping: AbortSignal,
): Promise<void> {
  const url = new URL(address);
  const client = clientFor(url);
  const close = () => client.close();
  let hasNews: boolean;
  // A failure shows in the next command.
  client.on("error", () => undefined).on("exists", () => (hasNews = true));
  stopping.addEventListener("abort", close);
  try {
    await client.connect();
    await client.mailboxOpen(decodeURIComponent(url.pathname.slice(1)) || "INBOX");
    while (!stopping.aborted) {
      if (!client.usable) throw new Error("The connection to the mailbox was lost.");
      hasNews = false;
      await handleWaiting(client, handle, stopping);
      if (hasNews) continue;
      void client.idle().catch(() => undefined);
      const waiting = new AbortController();
      const timer = setTimeout(() => waiting.abort(), LOOK_EVERY_MS);
      const events = ["exists", "close"].map((name) =>
        once(client, name, { signal: waiting.signal }).catch(() => undefined),
      );
      if (client.usable) await Promise.race(events);
      clearTimeout(timer);
      waiting.abort();
    }
  } catch (error) {
    if (!stopping.aborted) throw error;
  } finally {
    stopping.removeEventListener("abort", close);
    close();
  }
}
