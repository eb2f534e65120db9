import { Refusal } from "@/domain/errors";
import type { Db } from "@/infra/db/client";
import type { Person } from "@/infra/db/generated/client";
import { settings } from "@/infra/settings";
import { newToken, sha256 } from "@/infra/tokens";

const DAY_MS = 86_400_000;

async function issue(tx: Db, page: string, personKey: string | null, days: number): Promise<string> {
  const token = newToken();
  await tx.oneTimeLink.deleteMany({ where: { expiresAt: { lt: new Date() } } });
  await tx.oneTimeLink.create({
    data: { hash: sha256(token), personKey, expiresAt: new Date(Date.now() + days * DAY_MS) },
  });
  return `${settings().APP_URL}${page}?token=${token}`;
}

export const issueSetupLink = (tx: Db) => issue(tx, "/setup", null, 1);

/** Replaces the person's earlier link. An invitation lasts a week, and a link that replaces a password one day. */
export async function issuePasswordLink(tx: Db, person: Person): Promise<string> {
  await tx.oneTimeLink.deleteMany({ where: { personKey: person.key } });
  return issue(tx, "/password", person.key, person.passwordHash ? 1 : 7);
}

export const findLink = (db: Db, token: string) =>
  db.oneTimeLink.findUnique({
    where: { hash: sha256(token), expiresAt: { gt: new Date() } },
    include: { person: true },
  });

export const deadLink = () =>
  new Refusal(403, "dead_link", "This link has been used or has expired. Ask for a new one.");
