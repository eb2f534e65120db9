import { conflict } from "@/domain/errors/errors";
import { changesBetween } from "@/domain/history/history";
import { personKey, type Actor } from "@/domain/people/actor";
import { requirePermission } from "@/domain/people/permissions";
import type { NewPerson } from "@/domain/people/person";
import type { Db } from "@/infra/db/client";
import { personByKey } from "@/infra/db/people-queries";
import { hashPassword } from "@/infra/passwords";
import type { UnitOfWork } from "../changes/unit-of-work";
import { record } from "../history/record";
import { writePeople } from "./import-batches";
import { inheritanceNotes } from "./inherited";
import { issuePasswordLink } from "./one-time-links";
import { presentPerson, requireFreeEmail, loadPersonWithLinks } from "./rows";

/** Returns the person with this id, creating one with no sign-in if the id is unknown. */
export async function ensurePerson(tx: Db, actor: Actor, employeeId: string) {
  const key = personKey(employeeId);
  const known = await personByKey(tx, key);
  if (known) return known;
  const changes = changesBetween({}, { employee_id: employeeId, role: "employee" });
  await record(tx, actor, { subject: "person", subjectId: key, action: "added", changes });
  return tx.person.create({ data: { key, employeeId, name: employeeId, role: "employee" } });
}

/** If uploads have already created a placeholder with this id, it is filled in and keeps its expenses. */
export async function insertPerson(
  { tx, causes }: UnitOfWork,
  actor: Actor,
  person: NewPerson,
  passwordHash: string | null,
) {
  const { employee_id: employeeId, ...details } = person;
  const key = personKey(employeeId);
  const known = await tx.person.findUnique({ where: { key } });
  if (known?.email) {
    const why = `${known.employeeId} is already the id of ${known.name}.`;
    throw conflict("person_exists", why, { employee_id: why });
  }
  await requireFreeEmail(tx, details.email, key);
  const update = { ...details, passwordHash, active: true };
  const row = await tx.person.upsert({ where: { key }, create: { key, employeeId, ...update }, update });
  const changes = changesBetween(known ? { ...presentPerson(known) } : {}, {
    employee_id: row.employeeId,
    ...details,
    active: known ? true : undefined,
  });
  await record(tx, actor, { subject: "person", subjectId: key, action: known ? "changed" : "added", changes });
  // A manager with no e-mail address may have been skipped when expenses were routed.
  if (known) causes.push({ fact: "reporting_lines", keys: [key] });
  return row;
}

/** Without a password, the result includes an invitation link. */
export async function addPerson(actor: Actor, person: NewPerson, password?: string) {
  requirePermission(actor, "manage:people");
  const passwordHash = password === undefined ? null : await hashPassword(password);
  const notes = await inheritanceNotes(actor, [person.employee_id]);
  return writePeople(async (unit) => {
    const { tx } = unit;
    const row = await insertPerson(unit, actor, person, passwordHash);
    return {
      notes,
      person: await loadPersonWithLinks(tx, row.key),
      link: passwordHash ? null : await issuePasswordLink(tx, row),
    };
  });
}
