// One-time codes (RFC 6238), with recovery codes for a lost phone.
import { Secret, TOTP } from "otpauth";
import { z } from "zod";
import { conflict, forbidden, invalid } from "@/domain/errors/errors";
import { personKey, type Actor } from "@/domain/people/actor";
import { requireConfirmed, requirePermission } from "@/domain/people/permissions";
import { read, write, type Db } from "@/infra/db/client";
import type { Person } from "@/infra/db/generated/client";
import { decrypt, encrypt } from "@/infra/secret";
import { settings } from "@/infra/settings";
import { sha256 } from "@/infra/tokens";
import { record } from "../history/record";
import { asActor, findPerson } from "../people/rows";
import { checkPassword, countAttempt } from "./attempts";

const RECOVERY_CODES = 10;
const STEP_MS = 30_000;

const factorSchema = z.object({
  secret: z.string(),
  isOn: z.boolean(),
  lastStep: z.int(),
  recovery: z.array(z.string()),
});
type Factor = z.infer<typeof factorSchema>;

export const factorContext = (key: string) => `second factor ${key}`;

const factorOf = ({ secondFactor, key }: Person) =>
  secondFactor ? factorSchema.parse(JSON.parse(decrypt(secondFactor, factorContext(key)))) : null;

export const hasSecondFactor = (person: Person) => factorOf(person)?.isOn ?? false;

const save = (tx: Db, { key }: Person, factor: Factor | null) =>
  tx.person.update({
    where: { key },
    data: { secondFactor: factor && encrypt(JSON.stringify(factor), factorContext(key)) },
  });

const normalizeCode = (code: string) => code.replace(/[\s-]/g, "").toUpperCase();

/** Returns a code's TOTP time step, or null if it is wrong or already used. The clock may be one step off. */
function stepOf({ secret, lastStep }: Factor, code: string): number | null {
  const timestamp = Date.now();
  const offset = /^\d{6}$/.test(normalizeCode(code))
    ? new TOTP({ secret }).validate({ token: normalizeCode(code), timestamp, window: 1 })
    : null;
  const step = offset === null ? 0 : Math.floor(timestamp / STEP_MS) + offset;
  return step > lastStep ? step : null;
}

/**
 * Accepts a one-time code or a recovery code. Attempts have their own counter, because a correct password resets the
 * password counter.
 */
export async function checkCode(key: string, code: string, address: string): Promise<boolean> {
  const email = `code ${key}`;
  await write((tx) => countAttempt(tx, email, address));
  return write(async (tx) => {
    const person = await findPerson(tx, key);
    const factor = factorOf(person);
    if (!factor?.isOn) return false;
    const step = stepOf(factor, code);
    const recovery = factor.recovery.filter((hash) => hash !== sha256(normalizeCode(code)));
    if (step === null && recovery.length === factor.recovery.length) return false;
    await save(tx, person, { ...factor, lastStep: step ?? factor.lastStep, recovery });
    await tx.signInAttempt.deleteMany({ where: { email, address } });
    if (step === null)
      await record(tx, asActor(person), { subject: "person", subjectId: key, action: "recovery_code_used" });
    return true;
  });
}

async function signedInPerson(db: Db, { session, key }: Actor): Promise<Person> {
  if (!session) throw forbidden("Only someone who is signed in can do this.");
  return findPerson(db, key);
}

/** Reauthenticates the session with a password or a code. The confirmation lasts a few minutes. */
export async function confirmSession(actor: Actor, proof: string, address: string): Promise<void> {
  const person = await signedInPerson(read(), actor);
  const isRight =
    (await checkPassword(person.email ?? "", proof, address)) ??
    (hasSecondFactor(person) && (await checkCode(person.key, proof, address)));
  if (!isRight)
    throw invalid({
      proof: hasSecondFactor(person)
        ? "This is neither your password nor a current code."
        : "This is not your password.",
    });
  await write((tx) => tx.session.updateMany({ where: { id: actor.session?.id }, data: { confirmedAt: new Date() } }));
}

export async function secondFactorStatus({ key }: Actor) {
  const person = await read().person.findUnique({ where: { key } });
  const factor = person && factorOf(person);
  return {
    is_on: factor?.isOn ?? false,
    recovery_codes_left: factor?.recovery.length ?? 0,
    has_password: Boolean(person?.passwordHash),
  };
}

/** Returns a new TOTP secret, which takes effect once a code from it has been entered. */
export function startSecondFactor(actor: Actor): Promise<{ secret: string; uri: string }> {
  return write(async (tx) => {
    const person = await signedInPerson(tx, actor);
    requireConfirmed(actor);
    if (hasSecondFactor(person)) throw conflict("invalid_transition", "Two-step sign-in is already on.");
    const secret = new Secret({ size: 20 }).base32;
    await save(tx, person, { secret, isOn: false, lastStep: 0, recovery: [] });
    return {
      secret,
      uri: new TOTP({ secret, issuer: settings().APP_NAME, label: person.email ?? person.employeeId }).toString(),
    };
  });
}

/** Returns the recovery codes, only this once, and ends the person's other sessions. */
export function finishSecondFactor(actor: Actor, code: string): Promise<string[]> {
  return write(async (tx) => {
    const person = await signedInPerson(tx, actor);
    const factor = factorOf(person);
    const lastStep = factor && !factor.isOn ? stepOf(factor, code) : null;
    if (!factor || lastStep === null)
      throw invalid({ code: "This is not the current code. Check your phone's clock." });
    const codes = Array.from({ length: RECOVERY_CODES }, () => new Secret({ size: 10 }).base32);
    await save(tx, person, { ...factor, isOn: true, lastStep, recovery: codes.map(sha256) });
    await tx.session.deleteMany({ where: { personKey: person.key, id: { not: actor.session?.id } } });
    await record(tx, actor, { subject: "person", subjectId: person.key, action: "second_factor_set" });
    return codes.map((one) => one.replace(/(.{4})(?!$)/g, "$1-"));
  });
}

/** People can turn off their own. An admin can do it for someone who has lost both phone and recovery codes. */
export function removeSecondFactor(actor: Actor, employeeId: string): Promise<void> {
  return write(async (tx) => {
    if (personKey(employeeId) !== actor.key) requirePermission(actor, "manage:people");
    const person = await findPerson(tx, employeeId);
    if (!hasSecondFactor(person)) return;
    requireConfirmed(actor);
    await save(tx, person, null);
    await record(tx, actor, { subject: "person", subjectId: person.key, action: "second_factor_removed" });
  });
}
