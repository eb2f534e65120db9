// Besides their sign-in address, a person may mail receipts from other addresses that they have confirmed.
import { conflict, invalid } from "@/domain/errors/errors";
import { changesBetween } from "@/domain/history/history";
import type { Actor } from "@/domain/people/actor";
import { read, write, type Db } from "@/infra/db/client";
import { canSendMail } from "@/infra/mail";
import { settings } from "@/infra/settings";
import { newToken, sha256 } from "@/infra/tokens";
import { record } from "../history/record";
import { queueMail } from "../mail/outbox";
import { senderAddressMail } from "../mail/templates";
import { deadLink } from "../people/one-time-links";
import { findPerson } from "../people/rows";

const MAX_ADDRESSES = 5;
const LINK_MS = 86_400_000;
const CONFIRMED = { linkHash: null };

export const addressesOf = async (db: Db, personKey: string) =>
  (await db.senderAddress.findMany({ where: { personKey, ...CONFIRMED } })).map(({ address }) => address);

export async function holderOfAddress(db: Db, address: string) {
  const other = await db.senderAddress.findFirst({ where: { address, ...CONFIRMED } });
  const person =
    (await db.person.findUnique({ where: { email: address } })) ?? (other && (await findPerson(db, other.personKey)));
  return person?.active ? person : null;
}

export async function listAddresses({ key: personKey }: Actor) {
  const rows = await read().senderAddress.findMany({ where: { personKey }, orderBy: { address: "asc" } });
  return rows.map(({ address, linkHash }) => ({ address, confirmed: linkHash === null }));
}

/** Mails a confirmation link. An address that is already listed gets no second mail, so that nobody can be flooded. */
export function addAddress(actor: Actor, address: string): Promise<void> {
  if (!canSendMail()) throw conflict("no_mail", "This server sends no mail, so it cannot confirm an address.");
  return write(async (tx) => {
    const { key: personKey, name } = await findPerson(tx, actor.key);
    const own = await tx.senderAddress.findMany({ where: { personKey } });
    if (own.some((one) => one.address === address)) return;
    if (own.length >= MAX_ADDRESSES)
      throw invalid({ address: `You can have at most ${MAX_ADDRESSES} other addresses.` });
    const token = newToken();
    await tx.senderAddress.create({ data: { address, personKey, linkHash: sha256(token), createdAt: new Date() } });
    await queueMail(tx, [
      senderAddressMail({ name, email: address }, `${settings().APP_URL}/account?confirm=${token}`),
    ]);
  });
}

const addressChangeEvent = (actor: Actor, from: string | null, to: string | null) =>
  ({
    subject: "person",
    subjectId: actor.key,
    action: "sender_address_changed",
    changes: changesBetween({ address: from }, { address: to }),
  }) as const;

/** The link works only for the person who asked for it, so a stranger who opens it confirms nothing. */
export function confirmAddress(actor: Actor, token: string): Promise<void> {
  return write(async (tx) => {
    const where = { personKey: actor.key, linkHash: sha256(token), createdAt: { gt: new Date(Date.now() - LINK_MS) } };
    const { address } = (await tx.senderAddress.findFirst({ where })) ?? {};
    if (!address) throw deadLink();
    const holder = await holderOfAddress(tx, address);
    if (holder && holder.key !== actor.key)
      throw conflict("email_taken", `${address} is already someone else's address.`);
    await tx.senderAddress.deleteMany({ where: { address, personKey: { not: actor.key } } });
    await tx.senderAddress.updateMany({ where, data: CONFIRMED });
    await record(tx, actor, addressChangeEvent(actor, null, address));
  });
}

export function removeAddress(actor: Actor, address: string): Promise<void> {
  return write(async (tx) => {
    const wasConfirmed = (await addressesOf(tx, actor.key)).includes(address);
    await tx.senderAddress.deleteMany({ where: { address, personKey: actor.key } });
    if (wasConfirmed) await record(tx, actor, addressChangeEvent(actor, address, null));
  });
}
