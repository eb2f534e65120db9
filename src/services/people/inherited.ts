import { personKey, type Actor } from "@/domain/people/actor";
import { requirePermission } from "@/domain/people/permissions";
import { counted } from "@/domain/text/text";
import { read } from "@/infra/db/client";

/** Returns a warning for each id that already has expenses, which the person who is added would inherit. */
export async function inheritanceNotes(actor: Actor, employeeIds: string[]): Promise<string[]> {
  requirePermission(actor, "manage:people");
  const wanted = new Set(employeeIds.map(personKey));
  const unclaimed = await read().person.findMany({ where: { email: null }, select: { key: true, employeeId: true } });
  const notes = [];
  for (const { key, employeeId } of unclaimed.filter((person) => wanted.has(person.key))) {
    const count = await read().receipt.count({ where: { ownerKey: key } });
    if (count > 0)
      notes.push(
        `The id ${employeeId} already has ${counted(count, "expense")}. Whoever gets this id sees those files, and is paid what is owed.`,
      );
  }
  return notes;
}
