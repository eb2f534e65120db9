import { conflict } from "@/domain/errors/errors";
import { changesBetween } from "@/domain/history/history";
import { personKey, type Actor } from "@/domain/people/actor";
import { requirePermission } from "@/domain/people/permissions";
import { DELEGATION_FIELDS, type Person, type PersonChange } from "@/domain/people/person";
import type { UnitOfWork } from "../changes/unit-of-work";
import { record } from "../history/record";
import { queueMail } from "../mail/outbox";
import { addressChangeMail } from "../mail/templates";
import { writePeople } from "./import-batches";
import { saveLinks } from "./links";
import { countAdmins, findPerson, isWorkingAdmin, requireFreeEmail, loadPersonWithLinks } from "./rows";

async function savePerson(
  { tx, causes }: UnitOfWork,
  actor: Actor,
  employeeId: string,
  change: PersonChange,
): Promise<Person> {
  const before = await findPerson(tx, employeeId);
  const shown = await loadPersonWithLinks(tx, employeeId);
  const { name, email, role, active, ...links } = change;
  if (email) await requireFreeEmail(tx, email, before.key);
  await saveLinks(tx, before, links);
  const after = await tx.person.update({ where: { key: before.key }, data: { name, email, role, active } });
  const person = await loadPersonWithLinks(tx, employeeId);
  const changes = changesBetween(shown, { ...person, has_password: undefined, has_second_factor: undefined });
  if (Object.keys(changes).length === 0) return person;

  if (isWorkingAdmin(before) && (await countAdmins(tx)) === 0) {
    throw conflict("last_admin", `${before.name} is the only admin who can sign in. Make someone else an admin first.`);
  }
  const theirs = { where: { personKey: before.key } };
  // Reactivating must not bring an old session back, and a link sent to a wrong address must stop working.
  if (!after.active) await tx.session.deleteMany(theirs);
  if (!after.active || changes.email) await tx.oneTimeLink.deleteMany(theirs);
  if (changes.email && after.email) await queueMail(tx, [addressChangeMail(before, after.email, actor.name)]);
  await record(tx, actor, { subject: "person", subjectId: before.key, action: "changed", changes });
  if (changes.manager || changes.active || changes.email) causes.push({ fact: "reporting_lines", keys: [before.key] });
  return person;
}

export function changePerson(actor: Actor, employeeId: string, change: PersonChange): Promise<Person> {
  const isOwnDelegation =
    personKey(employeeId) === actor.key && Object.keys(change).every((name) => DELEGATION_FIELDS.includes(name));
  if (!isOwnDelegation) requirePermission(actor, "manage:people");
  return writePeople((unit) => savePerson(unit, actor, employeeId, change));
}
