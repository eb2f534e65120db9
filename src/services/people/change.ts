import type { Actor } from "@/domain/people/actor";
import { requirePermission } from "@/domain/people/permissions";
import { conflict } from "@/domain/errors/errors";
import { changesBetween } from "@/domain/history/history";
import type { Person, PersonChange } from "@/domain/people/person";
import { write, type Db } from "@/infra/db/client";
import { record } from "../history/record";
import { queueMail } from "../mail/outbox";
import { addressChangeMail } from "../mail/templates";
import { countAdmins, findPerson, isWorkingAdmin, presentPerson, requireFreeEmail } from "./rows";

async function savePerson(tx: Db, actor: Actor, employeeId: string, change: PersonChange): Promise<Person> {
  const before = await findPerson(tx, employeeId);
  const changes = changesBetween({ ...presentPerson(before) }, change);
  if (Object.keys(changes).length === 0) return presentPerson(before);
  if (change.email) await requireFreeEmail(tx, change.email, before.key);

  const after = await tx.person.update({ where: { key: before.key }, data: change });
  if (isWorkingAdmin(before) && (await countAdmins(tx)) === 0) {
    throw conflict("last_admin", `${before.name} is the only admin who can sign in. Make someone else an admin first.`);
  }
  const theirs = { where: { personKey: before.key } };
  // Reactivating must not bring an old session back, and a link sent to a wrong address must stop working.
  if (!after.active) await tx.session.deleteMany(theirs);
  if (!after.active || changes.email) await tx.oneTimeLink.deleteMany(theirs);
  if (changes.email && after.email) await queueMail(tx, [addressChangeMail(before, after.email, actor.name)]);
  await record(tx, actor, { subject: "person", subjectId: before.key, action: "changed", changes });
  return presentPerson(after);
}

export function changePerson(actor: Actor, employeeId: string, change: PersonChange): Promise<Person> {
  requirePermission(actor, "manage:people");
  return write((tx) => savePerson(tx, actor, employeeId, change));
}
