import { personKey, type Actor } from "@/domain/people/actor";
import { conflict, notFound } from "@/domain/errors/errors";
import { groupBy } from "@/domain/lists/group-by";
import type { Person } from "@/domain/people/person";
import type { Db } from "@/infra/db/client";
import type { Person as PersonRow } from "@/infra/db/generated/client";

export const asActor = ({ key, employeeId, name, role }: PersonRow): Actor => ({ key, employeeId, name, role });

/** A person's own fields, without their manager, stand-in and assistants. */
export const presentPerson = (row: PersonRow) => ({
  employee_id: row.employeeId,
  name: row.name,
  email: row.email,
  role: row.role,
  active: row.active,
  has_password: row.passwordHash !== null,
});

export async function findPerson(db: Db, employeeId: string): Promise<PersonRow> {
  const row = await db.person.findUnique({ where: { key: personKey(employeeId) } });
  if (!row) throw notFound(`person as ${employeeId}`);
  return row;
}

export async function requireFreeEmail(db: Db, email: string, key: string): Promise<void> {
  const holder = await db.person.findUnique({ where: { email }, select: { key: true, employeeId: true } });
  if (!holder || holder.key === key) return;
  const why = `${email} is already the address of ${holder.employeeId}.`;
  throw conflict("email_taken", why, { email: why });
}

/** An admin counts only if they can sign in. */
export const isWorkingAdmin = (person?: PersonRow) =>
  person?.role === "admin" && person.active && person.email !== null;

export const countAdmins = (db: Db) =>
  db.person.count({ where: { role: "admin", active: true, email: { not: null } } });

export async function presentPeople(db: Db, rows: PersonRow[]): Promise<Person[]> {
  // For more than one person, loading everyone is faster than a query with a long list of keys.
  const [only] = rows.length === 1 ? rows : [];
  const links = await db.assistant.findMany({ where: { personKey: only?.key }, orderBy: { assistantKey: "asc" } });
  const keys = only && [only.managerKey ?? "", only.standInKey ?? "", ...links.map(({ assistantKey }) => assistantKey)];
  const others = await db.person.findMany({ where: { key: { in: keys } }, select: { key: true, employeeId: true } });
  const ids = new Map<string | null, string>(others.map(({ key, employeeId }) => [key, employeeId]));
  const assistants = groupBy(links, (link) => link.personKey);
  return rows.map((row) => ({
    ...presentPerson(row),
    has_second_factor: row.secondFactor !== null,
    manager: ids.get(row.managerKey) ?? null,
    stand_in: ids.get(row.standInKey) ?? null,
    stand_in_until: row.standInUntil,
    assistants: assistants.get(row.key)?.flatMap(({ assistantKey }) => ids.get(assistantKey) ?? []) ?? [],
  }));
}

export async function loadPersonWithLinks(db: Db, employeeId: string): Promise<Person> {
  const [person] = await presentPeople(db, [await findPerson(db, employeeId)]);
  if (!person) throw notFound(`person as ${employeeId}`);
  return person;
}
