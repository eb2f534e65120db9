import { tooMany } from "@/domain/errors/errors";
import { counted } from "@/domain/text/text";
import { read, write, type Db } from "@/infra/db/client";
import type { Person } from "@/infra/db/generated/client";
import { verifyPassword } from "@/infra/passwords";

const WINDOW_MS = 15 * 60_000;

export async function countAttempt(tx: Db, email: string, address: string): Promise<void> {
  const now = Date.now();
  await tx.signInAttempt.deleteMany({ where: { at: { lte: new Date(now - WINDOW_MS) } } });
  // The tightest limit is for one account from one address, so that a stranger cannot cheaply lock its owner out.
  const limits = [
    { where: { email, address }, most: 5 },
    { where: { email }, most: 20 },
    { where: { address }, most: 100 },
  ];
  for (const { where, most } of limits) {
    const oldest = await tx.signInAttempt.findFirst({ where, orderBy: { at: "desc" }, skip: most - 1 });
    if (!oldest) continue;
    const seconds = (oldest.at.getTime() + WINDOW_MS - now) / 1000;
    throw tooMany(`Too many attempts. Try again in ${counted(Math.ceil(seconds / 60), "minute")}.`, seconds);
  }
  await tx.signInAttempt.create({ data: { email, address, at: new Date(now) } });
}

/** The attempt is counted before the slow hash check, so that parallel guesses hit the limit too. */
export async function checkPassword(typedEmail: string, password: string, address: string): Promise<Person | null> {
  const email = typedEmail
    .trim()
    .toLowerCase()
    .slice(0, 254)
    .replace(/[\p{Cc}\p{Cs}]/gu, "?");
  await write((tx) => countAttempt(tx, email, address));
  const person = await read().person.findUnique({ where: { email } });
  if (!(await verifyPassword(password, person?.passwordHash)) || !person?.active) return null;
  await write((tx) => tx.signInAttempt.deleteMany({ where: { email, address } }));
  return person;
}
