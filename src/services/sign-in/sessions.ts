import type { Actor } from "@/domain/access";
import { read, write } from "@/infra/db/client";
import { keyFor } from "@/infra/secret";
import { newId } from "@/infra/tokens";
import { asActor } from "../people/rows";
import { checkPassword } from "./attempts";

export const SESSION_SECONDS = 30 * 86_400;

export const sessionSecret = () => keyFor("sessions").toString("base64url");

/** A new session, or null for wrong credentials. */
export async function signIn(email: string, password: string, address: string) {
  const person = await checkPassword(email, password, address);
  if (!person) return null;
  return write(async (tx) => {
    // The password may have changed while it was being checked.
    if ((await tx.person.count({ where: { key: person.key, passwordHash: person.passwordHash, active: true } })) === 0)
      return null;
    await tx.session.deleteMany({ where: { expiresAt: { lt: new Date() } } });
    const expiresAt = new Date(Date.now() + SESSION_SECONDS * 1000);
    const { id } = await tx.session.create({ data: { id: newId(), personKey: person.key, expiresAt } });
    return { id, name: person.name, email: person.email };
  });
}

export async function signOut(sessionId: string): Promise<void> {
  await write((tx) => tx.session.deleteMany({ where: { id: sessionId } }));
}

/** Read on every request, so that a change of role or a deactivation holds from the next one. */
export async function actorOfSession(id: string): Promise<Actor | null> {
  const session = await read().session.findUnique({
    where: { id, expiresAt: { gt: new Date() } },
    select: { person: true },
  });
  return session?.person.active ? asActor(session.person) : null;
}
