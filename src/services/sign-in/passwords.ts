import { conflict, forbidden, invalid } from "@/domain/errors/errors";
import type { Actor } from "@/domain/people/actor";
import { requirePermission } from "@/domain/people/permissions";
import { read, write, type Db } from "@/infra/db/client";
import type { Person } from "@/infra/db/generated/client";
import { canSendMail } from "@/infra/mail";
import { hashPassword } from "@/infra/passwords";
import { settings } from "@/infra/settings";
import { record } from "../history/record";
import { deadLink, findLink, issuePasswordLink } from "../people/one-time-links";
import { asActor, findPerson } from "../people/rows";
import { checkPassword, countAttempt } from "./attempts";

export function passwordLink(actor: Actor, employeeId: string): Promise<string> {
  requirePermission(actor, "manage:people");
  return write(async (tx) => {
    const person = await findPerson(tx, employeeId);
    if (!person.email)
      throw conflict("no_email", `${person.name} has no e-mail address to sign in with. Add one first.`);
    if (!person.active) throw conflict("inactive", `${person.name} is deactivated.`);
    await record(tx, actor, { subject: "person", subjectId: person.key, action: "password_link_made" });
    return issuePasswordLink(tx, person, actor.key === person.key ? undefined : actor.name);
  });
}

/** Responds the same whether or not the address exists, to prevent account enumeration. */
export async function requestReset(email: string, address: string): Promise<void> {
  if (!canSendMail()) throw conflict("no_mail", "This server sends no mail. An admin can give you a link.");
  await write(async (tx) => {
    // Counted separately from sign-ins, because someone who asks for a reset has often just hit that limit.
    await countAttempt(tx, `reset ${email}`, address);
    const person = await tx.person.findUnique({ where: { email, active: true } });
    // With SSO, setting a first password by mail would bypass the provider's second factor.
    if (person && (person.passwordHash || !settings().OIDC_ISSUER)) await issuePasswordLink(tx, person);
  });
}

/** Also revokes the person's sessions and one-time links, and clears their sign-in lockout. */
async function replacePassword(tx: Db, person: Person, passwordHash: string): Promise<{ email: string }> {
  const email = person.email ?? "";
  await tx.person.update({ where: { key: person.key }, data: { passwordHash } });
  await tx.session.deleteMany({ where: { personKey: person.key } });
  await tx.oneTimeLink.deleteMany({ where: { personKey: person.key } });
  await tx.signInAttempt.deleteMany({ where: { email } });
  await record(tx, asActor(person), { subject: "person", subjectId: person.key, action: "password_set" });
  return { email };
}

export async function holderOfLink(token: string): Promise<{ name: string; email: string; isNew: boolean } | null> {
  const person = (await findLink(read(), token))?.person;
  return person?.email ? { name: person.name, email: person.email, isNew: !person.passwordHash } : null;
}

export async function setPasswordByLink(token: string, password: string) {
  if (!(await holderOfLink(token))) throw deadLink();
  const passwordHash = await hashPassword(password);
  return write(async (tx) => {
    const person = (await findLink(tx, token))?.person;
    if (!person) throw deadLink();
    return replacePassword(tx, person, passwordHash);
  });
}

export async function changeOwnPassword(actor: Actor, current: string, password: string, address: string) {
  const email = (await read().person.findUnique({ where: { key: actor.key } }))?.email;
  if (!email) throw forbidden("Only a person who signs in has a password.");
  const person = await checkPassword(email, current, address);
  if (!person) throw invalid({ current: "This is not your current password." });
  const passwordHash = await hashPassword(password);
  return write((tx) => replacePassword(tx, person, passwordHash));
}
