import { personKey, type Actor } from "@/domain/people/actor";
import { requirePermission } from "@/domain/people/permissions";
import type { Person } from "@/domain/people/person";
import { read, type Db } from "@/infra/db/client";
import { finishPeopleImport } from "./import-batches";
import { presentPeople, loadPersonWithLinks } from "./rows";

export async function listPeople(actor: Actor): Promise<Person[]> {
  requirePermission(actor, "manage:people");
  await finishPeopleImport();
  return presentPeople(read(), await read().person.findMany({ orderBy: { key: "asc" } }));
}

export function getPerson(actor: Actor, employeeId: string): Promise<Person> {
  if (personKey(employeeId) !== actor.key) requirePermission(actor, "manage:people");
  return loadPersonWithLinks(read(), employeeId);
}

/** Returns the names of these people, or of everyone if `keys` is omitted. */
export async function namesOf(db: Db, keys?: string[]): Promise<Pick<Person, "employee_id" | "name">[]> {
  const rows = await db.person.findMany({
    where: { key: { in: keys } },
    select: { employeeId: true, name: true },
    orderBy: { name: "asc" },
  });
  return rows.map(({ employeeId, name }) => ({ employee_id: employeeId, name }));
}

/** Returns only names and ids, so that finance can filter by a person or upload for them. */
export async function directory(actor: Actor) {
  requirePermission(actor, "see:directory");
  await finishPeopleImport();
  return namesOf(read());
}
