import { isRefusal } from "@/domain/errors/errors";
import type { HistoryEvent } from "@/domain/history/events";
import { changesBetween } from "@/domain/history/history";
import { personKey, type Actor } from "@/domain/people/actor";
import { requireConfirmed, requirePermission } from "@/domain/people/permissions";
import type { ImportResult } from "@/domain/people/person";
import { managersIn } from "@/domain/tables/managers";
import type { PeopleTable, ImportedPerson } from "@/domain/tables/people-table";
import { tableRefusal, type CellError } from "@/domain/tables/table";
import { read, type Db } from "@/infra/db/client";
import type { Person } from "@/infra/db/generated/client";
import { insertRows } from "@/infra/db/sql";
import { canSendMail } from "@/infra/mail";
import { SLICE, inSlices, mapInSlices, readInSlices } from "@/infra/slices";
import type { TableFile } from "@/infra/tables/sheets";
import { UnitOfWork } from "../changes/unit-of-work";
import { record } from "../history/record";
import { queueMail } from "../mail/outbox";
import { addressChangeMail } from "../mail/templates";
import { writeAndSettle } from "../settle/settle";
import { decodeTable } from "../tables/decode";
import { planBankChange } from "./bank";
import { inheritanceNotes } from "./inherited";
import { formerAddresses } from "./notices";
import { inviteByMail } from "./one-time-links";
import { isWorkingAdmin, presentPerson } from "./rows";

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
  const everyone = await readInSlices<Person>((last) =>
    db.person.findMany({ where: { key: { gt: last?.key } }, orderBy: { key: "asc" }, take: SLICE }),
  );
  const byKey = new Map(everyone.map((person) => [person.key, person]));
  const formerOf = await formerAddresses(db);
  const { managers, errors: ofManagers } = managersIn(table.people, everyone);
  const errors = [...table.errors, ...ofManagers];
  const planned = await mapInSlices(table.people, (person) => {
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
  const steps = planned.flat();
  errors.push(...clashesOf(steps, everyone));
  if (errors.length > 0) throw tableRefusal(errors);
  return steps.filter(({ events }) => events.length > 0);
}

/** It is one transaction, but lets readers in between its slices. */
async function apply({ tx, causes }: UnitOfWork, actor: Actor, steps: Step[], invites: boolean): Promise<void> {
  // Addresses are freed first, since two people may swap theirs.
  for await (const some of inSlices(
    steps.filter(({ known, details }) => known?.email && known.email !== details.email),
  )) {
    const keys = { in: some.map(({ key }) => key) };
    await tx.person.updateMany({ where: { key: keys }, data: { email: null } });
    await tx.oneTimeLink.deleteMany({ where: { personKey: keys } });
  }
  const blank = {
    managerKey: null,
    bankDetails: null,
    bankChangedAt: null,
    bankEnteredBy: null,
    createdAt: new Date(),
  };
  for await (const some of inSlices(steps, 200)) {
    for (const { key, details, bank } of some.filter(({ known }) => known))
      await tx.person.updateMany({ where: { key }, data: { ...details, ...bank?.columns } });
    const added = some.filter(({ known }) => !known);
    await insertRows(
      tx,
      "Person",
      added.map(({ key, employeeId, details, bank }) => ({
        ...blank,
        key,
        employeeId,
        ...details,
        managerKey: details.managerKey ?? null,
        ...bank?.columns,
      })),
    );
    await record(tx, actor, ...some.flatMap(({ events }) => events));
    await queueMail(
      tx,
      some.flatMap(({ mails }) => mails),
      "whenever",
    );
    const invited = some.filter(({ known }) => invites && canSendMail() && !known?.email && known?.active !== false);
    if (invited.length > 0)
      await inviteByMail(
        tx,
        invited.map(({ key, details }) => ({ key, ...details })),
      );
  }
  // Newcomers alone change nobody's turn, and finding that out would read all that waits.
  if (steps.some(({ known }) => known)) causes.push({ fact: "reporting_lines" });
}

/** Every change to what a plan rests on has an entry. */
const lastChange = async (db: Db) =>
  (await db.historyEntry.findFirst({ where: { subject: "person" }, orderBy: { seq: "desc" }, select: { seq: true } }))
    ?.seq;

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
  // It is planned without the write lock, and again with it only if someone has changed meanwhile.
  const plannedAt = await lastChange(read());
  let steps = await plan(read(), actor, table);
  if (!options.preview)
    await writeAndSettle(async (unit) => {
      const { tx } = unit;
      if ((await lastChange(tx)) !== plannedAt) steps = await plan(tx, actor, table);
      if (steps.some(({ bank }) => bank)) requireConfirmed(actor);
      await apply(unit, actor, steps, options.invite);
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
