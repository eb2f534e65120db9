import { isIPv4 } from "node:net";
import { settings } from "./settings";

const CONNECT_MS = 10_000;
const SOCKET_TIMEOUT_MS = 60_000;

export interface Mail {
  /** Stays the same across retries, so that the recipient's server can drop duplicates by Message-ID. */
  id: string;
  to: string;
  subject: string;
  text: string;
}

export const canSendMail = () => settings().SMTP_URL !== undefined;

/** RFC 3463's codes for a mailbox that is unknown, malformed, moved or disabled, or whose domain takes no mail. */
const DEAD_MAILBOX = /^5\.(1\.(1|2|3|6|10)|2\.1)$/;

/** True if the recipient was permanently rejected. A 5xx that blames the sender or the relay does not count. */
export function isRefusedForGood(error: unknown): boolean {
  if (!(error instanceof Error) || !("command" in error) || error.command !== "RCPT TO") return false;
  const answer = "response" in error ? String(error.response) : "";
  const [, code, detail] = /^(5\d\d)[ -](\d\.\d+\.\d+)?/.exec(answer) ?? [];
  if (!code || /\b(sender|relay(ing)?) (address|access|verify|denied|not)/i.test(answer)) return false;
  return detail ? DEAD_MAILBOX.test(detail) : /no such|unknown|not exist|not found|unrouteable/i.test(answer);
}

/** RFC 5321 requires brackets around an IP address in EHLO. A URL's IPv6 host has them, but lacks the "IPv6:" tag. */
const greetingName = (host: string) => (isIPv4(host) ? `[${host}]` : host.replace(/^\[/, "[IPv6:"));

export async function sendMail({ id, to, subject, text }: Mail): Promise<void> {
  const { SMTP_URL, MAIL_FROM, APP_NAME, APP_URL } = settings();
  if (!SMTP_URL) throw new Error("SMTP_URL is not set for this worker.");
  // When given a URL, nodemailer reads options only from its query string.
  const url = new URL(SMTP_URL);
  const host = new URL(APP_URL).hostname;
  const defaults = {
    name: greetingName(host),
    connectionTimeout: CONNECT_MS,
    greetingTimeout: CONNECT_MS * 3,
    socketTimeout: SOCKET_TIMEOUT_MS,
  };
  for (const [name, value] of Object.entries(defaults))
    if (!url.searchParams.has(name)) url.searchParams.set(name, String(value));

  const { createTransport } = await import("nodemailer");
  await createTransport(url.href).sendMail({
    from: MAIL_FROM ?? { name: APP_NAME, address: `chitbook@${/[a-z]$/.test(host) ? host : "localhost"}` },
    to: { name: "", address: to },
    subject,
    text,
    messageId: `<${id}@${host}>`,
    headers: { "Auto-Submitted": "auto-generated" },
  });
}
