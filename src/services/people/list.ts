import type { Actor } from "@/domain/people/actor";
import { requirePermission } from "@/domain/people/permissions";
import type { Person } from "@/domain/people/person";
import { read } from "@/infra/db/client";
import { presentPerson } from "./rows";

export async function listPeople(actor: Actor): Promise<Person[]> {
  requirePermission(actor, "manage:people");
  return (await read().person.findMany({ orderBy: { key: "asc" } })).map(presentPerson);
}

/** Names and ids alone, for finance to filter by and upload for. */
export async function directory(actor: Actor): Promise<Pick<Person, "employee_id" | "name">[]> {
  requirePermission(actor, "see:directory");
  const rows = await read().person.findMany({ select: { employeeId: true, name: true }, orderBy: { name: "asc" } });
  return rows.map(({ employeeId, name }) => ({ employee_id: employeeId, name }));
}
