import type { Db } from "@/infra/db/client";
import { canSendMail, isRefusedForGood, sendMail, type Mail } from "@/infra/mail";
import { enqueue, type NewJob } from "@/infra/queue/queue";
import { decrypt, encrypt } from "@/infra/secret";
import { newId } from "@/infra/tokens";
import type { JobHandler } from "../jobs/run";

const HOUR = 3600;

export interface MailMessage {
  to: { name: string; email: string | null };
  subject: string;
  paragraphs: string[];
}

/**
 * Queues mail in the caller's transaction, so no request waits for the mail server and no mail is lost if it is down.
 */
export async function queueMail(
  tx: Db,
  messages: MailMessage[],
  priority: NewJob["priority"] = "awaited",
): Promise<void> {
  if (!canSendMail()) return;
  const jobs = messages.flatMap(({ to: { name, email }, subject, paragraphs }): NewJob[] => {
    if (!email) return [];
    const mail: Mail = { id: newId(), to: email, subject, text: [`Hello ${name},`, ...paragraphs].join("\n\n") };
    return [{ kind: "mail", subject: email, payload: encrypt(JSON.stringify(mail), "mail"), priority }];
  });
  await enqueue(tx, ...jobs);
}

/** A mail is retried for four days, as is usual between mail servers. */
export const MAIL_JOB: JobHandler = {
  run: ({ payload }) => sendMail(JSON.parse(decrypt(payload ?? "", "mail")) as Mail),
  retryAfterSeconds: [2, 5, 10, 20, 30, 60, 120, 300, 600, 1800, ...Array<number>(96).fill(HOUR)],
  isFinal: isRefusedForGood,
  countsOutages: true,
};
