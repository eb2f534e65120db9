import { Refusal } from "@/domain/errors/errors";
import type { Db } from "@/infra/db/client";
import type { Person } from "@/infra/db/generated/client";
import { settings } from "@/infra/settings";
import { newToken, sha256 } from "@/infra/tokens";
import { queueMail } from "../mail/outbox";
import { invitationMail, resetMail } from "../mail/templates";

const DAY_MS = 86_400_000;
const INVITATION_DAYS = 7;

function newLink(page: string, personKey: string | null, days: number) {
  const token = newToken();
  const row = { hash: sha256(token), personKey, expiresAt: new Date(Date.now() + days * DAY_MS) };
  return { row, link: `${settings().APP_URL}${page}?token=${token}` };
}

async function issue(tx: Db, page: string, personKey: string | null, days: number): Promise<string> {
  const { row, link } = newLink(page, personKey, days);
  await tx.oneTimeLink.deleteMany({ where: { expiresAt: { lt: new Date() } } });
  await tx.oneTimeLink.create({ data: row });
  return link;
}

export const issueSetupLink = (tx: Db) => issue(tx, "/setup", null, 1);

/** Replaces the person's earlier link, and mails the new one. An invitation lasts a week, and a reset link one day. */
export async function issuePasswordLink(tx: Db, person: Person, by?: string): Promise<string> {
  await tx.oneTimeLink.deleteMany({ where: { personKey: person.key } });
  const link = await issue(tx, "/password", person.key, person.passwordHash ? 1 : INVITATION_DAYS);
  await queueMail(tx, [(person.passwordHash ? resetMail : invitationMail)(person, link, by)]);
  return link;
}

export const findLink = (db: Db, token: string) =>
  db.oneTimeLink.findUnique({
    where: { hash: sha256(token), expiresAt: { gt: new Date() } },
    include: { person: true },
  });

export const deadLink = () =>
  new Refusal(403, "dead_link", "This link has been used or has expired. Ask for a new one.");

/** Only for new people: it does not revoke earlier links. */
export async function inviteByMail(tx: Db, people: Pick<Person, "key" | "name" | "email">[]): Promise<void> {
  const invited = people.map((person) => ({ person, ...newLink("/password", person.key, INVITATION_DAYS) }));
  await tx.oneTimeLink.createMany({ data: invited.map(({ row }) => row) });
  await queueMail(
    tx,
    invited.map(({ person, link }) => invitationMail(person, link)),
    "whenever",
  );
}
