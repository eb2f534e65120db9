import { forbidden, notFound } from "@/domain/errors/errors";
import type { Actor } from "@/domain/people/actor";
import { canChange, requirePermission, seesMail } from "@/domain/people/permissions";
import { read, write } from "@/infra/db/client";
import { store } from "@/infra/files/store";
import { findVisible } from "../expenses/rows";

const MAX_LISTED = 100;
const RETENTION_MS = 90 * 86_400_000;

/** Returns the raw message that an expense arrived in. */
export async function getRawMail(actor: Actor, id: string) {
  const row = await findVisible(read(), actor, id);
  const digest = row.files.find(({ mailDigest }) => mailDigest)?.mailDigest;
  const mail = digest ? await read().receivedMail.findUnique({ where: { digest } }) : null;
  if (!mail?.storedPath || !seesMail(actor, row, mail)) throw notFound("mail");
  // The message may contain more than this expense, so seeing the expense is not enough.
  if (!canChange(actor, row)) throw forbidden("Only its owner and finance can download the mail.");
  return { size: mail.fileSize, chunks: await store.get().open(mail.storedPath) };
}

export async function listRejectedMail(actor: Actor) {
  requirePermission(actor, "manage:jobs");
  const rows = await read().receivedMail.findMany({
    where: { personKey: null },
    orderBy: { receivedAt: "desc" },
    take: MAX_LISTED,
  });
  return rows.map(({ digest, sender, subject, refusal, receivedAt }) => ({
    id: digest,
    sender,
    subject,
    reason: refusal,
    at: receivedAt.toISOString(),
  }));
}

/** Deletes old records of rejected mail, or spam would be listed for ever. */
export async function pruneRejectedMail(): Promise<void> {
  const where = { personKey: null, receivedAt: { lt: new Date(Date.now() - RETENTION_MS) } };
  if (await read().receivedMail.findFirst({ where })) await write((tx) => tx.receivedMail.deleteMany({ where }));
}
