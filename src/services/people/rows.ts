import { personKey, type Actor } from "@/domain/people/actor";
import { conflict, notFound } from "@/domain/errors/errors";
import type { Person } from "@/domain/people/person";
import type { Db } from "@/infra/db/client";
import type { Person as PersonRow } from "@/infra/db/generated/client";

export const asActor = ({ key, employeeId, name, role }: PersonRow): Actor => ({ key, employeeId, name, role });

export const presentPerson = (row: PersonRow): Person => ({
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
