import { once } from "node:events";
import { ImapFlow } from "imapflow";
import { MAX_MAIL_BYTES } from "@/domain/mail/limits";

/** An IMAP keyword marks handled mail. The Seen flag would not do, because anyone reading the mailbox sets it. */
const HANDLED = "ChitbookHandled";
/** Handled mail is moved here on servers that do not support keywords, such as Exchange. */
const HANDLED_FOLDER = "Chitbook";
const POLL_MS = 30_000;
const HEAD_BYTES = 64 * 1024;

const isLoopback = (host: string) => /^(?:localhost|127(?:\.\d+){3}|::1)$/.test(host);

export interface Message {
  /** Only the first `HEAD_BYTES` if the message is too large. */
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
    // Require STARTTLS for remote hosts, so that the password is never sent in plain text.
    doSTARTTLS: secure ? undefined : !isLoopback(host),
    auth: { user: decodeURIComponent(url.username), pass: decodeURIComponent(url.password) },
    logger: false,
    connectionTimeout: 15_000,
    socketTimeout: 120_000,
  });
}

/** Marks a message as handled only after `handle` returns true, so that a crash or a false result causes a retry. */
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

/** Calls `handle` for each unhandled message until `stopping` is aborted. Throws if the connection fails. */
export async function watchMailbox(
  address: string,
  handle: (message: Message) => Promise<boolean>,
  stopping: AbortSignal,
): Promise<void> {
  const url = new URL(address);
  const client = clientFor(url);
  const close = () => client.close();
  let hasNewMail: boolean;
  // An "error" event with no listener would crash the process. The next command reports the failure instead.
  client.on("error", () => undefined).on("exists", () => (hasNewMail = true));
  stopping.addEventListener("abort", close);
  try {
    await client.connect();
    await client.mailboxOpen(decodeURIComponent(url.pathname.slice(1)) || "INBOX");
    while (!stopping.aborted) {
      if (!client.usable) throw new Error("The connection to the mailbox was lost.");
      hasNewMail = false;
      await handleWaiting(client, handle, stopping);
      if (hasNewMail) continue;
      void client.idle().catch(() => undefined);
      const waiting = new AbortController();
      const timer = setTimeout(() => waiting.abort(), POLL_MS);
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
