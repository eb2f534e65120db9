import { SERVICE_KEY, type Actor } from "@/domain/people/actor";
import { requirePermission } from "@/domain/people/permissions";
import { conflict, notFound } from "@/domain/errors/errors";
import { changesBetween } from "@/domain/history/history";
import { read, write } from "@/infra/db/client";
import { holderOfKey } from "@/infra/db/people-queries";
import { settings } from "@/infra/settings";
import { isSameSecret, newId, newToken, sha256 } from "@/infra/tokens";
import { record } from "../history/record";
import { queueMail } from "../mail/outbox";
import { keyMail } from "../mail/templates";
import { findPerson } from "./rows";
import { withDuties } from "./duties";

/** The key is returned only this once: only its hash is stored. */
export function createKey(actor: Actor, employeeId: string, label: string): Promise<{ id: string; key: string }> {
  requirePermission(actor, "manage:keys");
  return write(async (tx) => {
    const person = await findPerson(tx, employeeId);
    if (!person.active) throw conflict("inactive", `${person.name} is deactivated, so a key would not work.`);
    const id = newId();
    const key = `chit_${newToken()}`;
    // A key created with another key inherits its makers, so that chaining keys cannot hide who made one.
    const makers = [...(actor.makerKeys ?? []), ...(actor.employeeId ? [actor.key] : [])];
    const makerKeys = makers.filter((maker) => maker !== person.key).join("\n") || null;
    await tx.apiKey.create({
      data: { id, hash: sha256(key), prefix: key.slice(0, 9), label, personKey: person.key, makerKeys },
    });
    if (actor.key !== person.key || makerKeys) await queueMail(tx, [keyMail(person, label, actor.name)]);
    const changes = changesBetween({}, { employee_id: person.employeeId, label });
    await record(tx, actor, { subject: "key", subjectId: id, action: "created", changes });
    return { id, key };
  });
}

export async function listKeys(actor: Actor) {
  requirePermission(actor, "manage:keys");
  const rows = await read().apiKey.findMany({
    where: { revokedAt: null },
    include: { person: { select: { employeeId: true, name: true } } },
    orderBy: { createdAt: "desc" },
  });
  return rows.map(({ id, prefix, label, person, createdAt }) => ({
    id,
    prefix,
    label,
    employee_id: person.employeeId,
    name: person.name,
    created_at: createdAt.toISOString(),
  }));
}

export function revokeKey(actor: Actor, id: string): Promise<void> {
  requirePermission(actor, "manage:keys");
  return write(async (tx) => {
    const { count } = await tx.apiKey.updateMany({ where: { id, revokedAt: null }, data: { revokedAt: new Date() } });
    if (count === 0) throw notFound("key");
    await record(tx, actor, { subject: "key", subjectId: id, action: "revoked" });
  });
}

export async function actorOfKey(key: string): Promise<Actor | null> {
  const { API_KEY } = settings();
  if (API_KEY && isSameSecret(key, API_KEY)) return SERVICE_KEY;
  const holder = await holderOfKey(read(), sha256(key));
  if (!holder) return null;
  const { mayHaveDuties, makerKeys, ...person } = holder;
  const actor = { ...person, makerKeys: makerKeys?.split("\n") };
  return mayHaveDuties ? withDuties(read(), actor) : actor;
}
