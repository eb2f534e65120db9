import { personKey, type Actor } from "@/domain/people/actor";
import { requirePermission } from "@/domain/people/permissions";
import { isRefusal } from "@/domain/errors/errors";
import type { HistoryEvent } from "@/domain/history/events";
import { changesBetween } from "@/domain/history/history";
import type { ImportResult } from "@/domain/people/person";
import type { PeopleTable, ImportedPerson } from "@/domain/tables/people-table";
import { tableRefusal, type CellError } from "@/domain/tables/table";
import { read, write, type Db } from "@/infra/db/client";
import type { Person } from "@/infra/db/generated/client";
import { canSendMail } from "@/infra/mail";
import { record } from "../history/record";
import { queueMail } from "../mail/outbox";
import { addressChangeMail } from "../mail/templates";
import { inviteByMail } from "../sign-in/links";
import { decodeTable, type TableFile } from "../tables/decode";
import { planBankChange } from "./bank";
import { inheritanceNotes } from "./inherited";
import { formerAddresses } from "./notices";
import { isWorkingAdmin, presentPerson } from "./rows";
import { managersIn } from "@/domain/tables/managers";
import { reroute } from "../approvals/routing";

function stepFor(
  actor: Actor,
  { row, employee_id, bank: bankChange, name, email, role }: ImportedPerson,
  known: Person | undefined,
  formerEmails: string[],
  manager: { from?: string; to?: { key: string; employeeId: string } },
) {
  const key = personKey(employee_id);
  const own = { name, email, role: role ?? known?.role ?? "employee" };
  const details = { ...own, managerKey: manager.to?.key };
  const changes = changesBetween(known ? { ...presentPerson(known), manager: manager.from } : {}, {
    employee_id: known?.employeeId ?? employee_id,
    ...own,
    manager: manager.to?.employeeId,
  });
  // The notice goes to the address from before, or one import could divert both the money and the warning.
  const bank = planBankChange(
    actor,
    { key, name: details.name, email: known?.email ?? details.email, bankDetails: known?.bankDetails ?? null },
    bankChange,
    formerEmails,
  );
  const mails = known
    ? [...(changes.email ? [addressChangeMail(known, details.email, actor.name)] : []), ...(bank?.mails ?? [])]
    : [];
  const event: HistoryEvent = { subject: "person", subjectId: key, action: known ? "changed" : "added", changes };
  const events = [...(Object.keys(changes).length > 0 ? [event] : []), ...(bank ? [bank.event] : [])];
  return { row, key, employeeId: known?.employeeId ?? employee_id, known, details, bank, events, mails };
}
type Step = ReturnType<typeof stepFor>;

/** Errors that show only against the people who are there already. */
function clashesOf(steps: Step[], everyone: Person[]): CellError[] {
  const listed = new Set(steps.map(({ key }) => key));
  const others = everyone.filter(({ key }) => !listed.has(key));
  const holders = new Map(others.map(({ email, employeeId }) => [email, employeeId]));
  const errors = steps
    .filter(({ details }) => holders.has(details.email))
    .map(({ row, details: { email } }) => ({
      row,
      column: "email",
      why: `${email} is already the address of ${holders.get(email)}.`,
    }));

  const demoted = steps.find(({ known, details }) => isWorkingAdmin(known) && details.role !== "admin");
  const hasAdmin =
    others.some(isWorkingAdmin) ||
    steps.some(({ known, details }) => details.role === "admin" && known?.active !== false);
  return demoted && !hasAdmin
    ? [...errors, { row: demoted.row, column: "role", why: "This would leave no admin." }]
    : errors;
}

async function plan(db: Db, actor: Actor, table: PeopleTable): Promise<Step[]> {
  const everyone = await db.person.findMany();
  const byKey = new Map(everyone.map((person) => [person.key, person]));
  const formerOf = await formerAddresses(db);
  const { managers, errors: ofManagers } = managersIn(table.people, everyone);
  const errors = [...table.errors, ...ofManagers];
  const steps = table.people.flatMap((person) => {
    try {
      const key = personKey(person.employee_id);
      const known = byKey.get(key);
      const manager = { from: byKey.get(known?.managerKey ?? "")?.employeeId, to: managers.get(key) };
      return stepFor(actor, person, known, formerOf(key), manager);
    } catch (error) {
      if (!isRefusal(error)) throw error;
      errors.push(...Object.entries(error.fields).map(([column, why]) => ({ row: person.row, column, why })));
      return [];
    }
  });
  errors.push(...clashesOf(steps, everyone));
  if (errors.length > 0) throw tableRefusal(errors);
  return steps.filter(({ events }) => events.length > 0);
}

async function apply(tx: Db, actor: Actor, steps: Step[], invites: boolean): Promise<void> {
  // Addresses are freed first, since two people may swap theirs.
  for (const { key } of steps.filter(({ known, details }) => known?.email && known.email !== details.email)) {
    await tx.person.update({ where: { key }, data: { email: null, links: { deleteMany: {} } } });
  }
  for (const { key, details, bank } of steps.filter(({ known }) => known)) {
    await tx.person.updateMany({ where: { key }, data: { ...details, ...bank?.columns } });
  }
  const added = steps.filter(({ known }) => !known);
  await tx.person.createMany({
    data: added.map(({ key, employeeId, details, bank }) => ({ key, employeeId, ...details, ...bank?.columns })),
  });
  await record(tx, actor, ...steps.flatMap(({ events }) => events));
  await reroute(tx);
  await queueMail(
    tx,
    steps.flatMap(({ mails }) => mails),
    "whenever",
  );
  if (!invites || !canSendMail()) return;
  await inviteByMail(
    tx,
    steps
      .filter(({ known }) => !known?.email && known?.active !== false)
      .map(({ key, details }) => ({ key, ...details })),
  );
}

/** Adds or updates everyone in the file, or nobody. People who are not in it stay as they are. */
export async function importPeople(
  actor: Actor,
  file: TableFile,
  options: { preview: boolean; invite: boolean },
): Promise<ImportResult> {
  requirePermission(actor, "manage:people");
  const table = await decodeTable("people", file);
  const inherited = await inheritanceNotes(
    actor,
    table.people.map(({ employee_id }) => employee_id),
  );
  const steps = options.preview
    ? await plan(read(), actor, table)
    : await write(async (tx) => {
        const planned = await plan(tx, actor, table);
        await apply(tx, actor, planned, options.invite);
        return planned;
      });
  const added = steps.filter(({ known }) => !known).length;
  return {
    added,
    changed: steps.length - added,
    unchanged: table.people.length - steps.length,
    rows: steps.map(({ row, employeeId, details, known, events }) => ({
      row,
      employee_id: employeeId,
      name: details.name,
      is_new: !known,
      fields: events.flatMap(({ changes = {} }) => Object.keys(changes)),
    })),
    notes: [...table.notes, ...inherited],
  };
}
