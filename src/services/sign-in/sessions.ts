import { Refusal } from "@/domain/errors/errors";
import type { Actor } from "@/domain/people/actor";
import { can } from "@/domain/people/permissions";
import { CODE_NEEDED, CODE_WRONG } from "@/domain/people/second-factor";
import { read, write, type Db } from "@/infra/db/client";
import { keyFor } from "@/infra/secret";
import { newId } from "@/infra/tokens";
import { companyOf } from "../company/company";
import { withDuties } from "../people/duties";
import { asActor } from "../people/rows";
import { checkPassword } from "./attempts";
import { checkCode, hasSecondFactor } from "./second-factor";

export const SESSION_SECONDS = 30 * 86_400;
const CONFIRMED_MS = 5 * 60_000;

export const sessionSecret = () => keyFor("sessions").toString("base64url");

async function openSession(tx: Db, where: { email: string; passwordHash?: string | null }, isVouched = false) {
  const person = await tx.person.findFirst({ where: { ...where, active: true } });
  if (!person) return null;
  await tx.session.deleteMany({ where: { expiresAt: { lt: new Date() } } });
  const expiresAt = new Date(Date.now() + SESSION_SECONDS * 1000);
  const { id } = await tx.session.create({
    data: { id: newId(), personKey: person.key, expiresAt, confirmedAt: new Date(), isVouched },
  });
  return { id, name: person.name, email: person.email };
}

/** Returns a new session, or null for wrong credentials. */
export async function signIn(typedEmail: string, password: string, address: string, code = "") {
  const person = await checkPassword(typedEmail, password, address);
  if (person && hasSecondFactor(person) && !(code && (await checkCode(person.key, code, address))))
    throw new Refusal(401, "second_factor", code ? CODE_WRONG : CODE_NEEDED);
  const { email, passwordHash } = person ?? {};
  // The password may have changed while it was being checked.
  return email ? write((tx) => openSession(tx, { email, passwordHash })) : null;
}

/** Signs in an address that an identity provider has verified. Returns null unless it is an active person's. */
export const signInVerified = (email: string) =>
  // Lowercase only ASCII letters: `toLowerCase` turns the Kelvin sign into "k", which could match another person.
  write((tx) => openSession(tx, { email: email.replace(/[A-Z]/g, (letter) => letter.toLowerCase()) }, true));

export async function signOut(sessionId: string): Promise<void> {
  await write((tx) => tx.session.deleteMany({ where: { id: sessionId } }));
}

/** Runs on every request, so that a role change or a deactivation takes effect immediately. */
export async function actorOfSession(id: string): Promise<Actor | null> {
  const session = await read().session.findUnique({
    where: { id, expiresAt: { gt: new Date() } },
    include: { person: true },
  });
  if (!session?.person.active) return null;
  const { person, confirmedAt, isVouched } = session;
  const actor = {
    ...asActor(person),
    session: { id, isConfirmed: Date.now() - (confirmedAt?.getTime() ?? 0) < CONFIRMED_MS },
  };
  const isRequired = can(actor, "decide:expenses") && !isVouched && (await companyOf(read())).require_second_factor;
  return withDuties(
    read(),
    isRequired && !hasSecondFactor(person) ? { ...actor, role: "employee", lacksSecondFactor: true } : actor,
  );
}
