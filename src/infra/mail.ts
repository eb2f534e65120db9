import { settings } from "./settings";

const CONNECT_MS = 10_000;
const SILENCE_MS = 60_000;

export interface Mail {
  /** Stays the same when sending is tried again, so that a mailbox can drop a repeat. */
  id: string;
  to: string;
  subject: string;
  text: string;
}

export const canSendMail = () => settings().SMTP_URL !== undefined;

/** The server has said that it will never take this recipient. */
export const isRefusedForGood = (error: unknown) =>
  error instanceof Error &&
  "command" in error &&
  error.command === "RCPT TO" &&
  "responseCode" in error &&
  Number(error.responseCode) >= 500;

export async function sendMail({ id, to, subject, text }: Mail): Promise<void> {
  const { SMTP_URL, MAIL_FROM, APP_NAME, APP_URL } = settings();
  if (!SMTP_URL) throw new Error("SMTP_URL is not set for this worker.");
  // With a URL, nodemailer takes its options from the query alone.
  const url = new URL(SMTP_URL);
  const timeouts = { connectionTimeout: CONNECT_MS, greetingTimeout: CONNECT_MS * 3, socketTimeout: SILENCE_MS };
  for (const [name, ms] of Object.entries(timeouts))
    if (!url.searchParams.has(name)) url.searchParams.set(name, String(ms));

  const { createTransport } = await import("nodemailer");
  const host = new URL(APP_URL).hostname;
  await createTransport(url.href).sendMail({
    from: MAIL_FROM ?? { name: APP_NAME, address: `chitbook@${/[a-z]$/.test(host) ? host : "localhost"}` },
    to: { name: "", address: to },
    subject,
    text,
    messageId: `<${id}@${host}>`,
    headers: { "Auto-Submitted": "auto-generated" },
  });
}
