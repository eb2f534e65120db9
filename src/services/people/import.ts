import { isRefusal, Refusal } from "@/domain/errors/errors";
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
import { SLICE, mapInSlices, readInSlices } from "@/infra/slices";
import type { TableFile } from "@/infra/tables/sheets";
import type { RecheckCause } from "../changes/facts";
import { isOutage } from "../errors/failures";
import { addressChangeMail } from "../mail/templates";
import { decodeTable } from "../tables/decode";
import { planBankChange } from "./bank";
import { packBatches, writePeople, applyNextBatch, finishPeopleImport, type PersonUpdate } from "./import-batches";
import { inheritanceNotes } from "./inherited";
import { loadFormerAddresses } from "./notices";
import { isWorkingAdmin, presentPerson } from "./rows";

const PLANS_WITHOUT_LOCK = 3;
/** With more changed people than this, checking all that waits is quicker than listing everyone below them. */
const MAX_NAMED_KEYS = 100;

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
  const formerOf = await loadFormerAddresses(db);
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

function updateOf({ key, employeeId, known, details, bank, events, mails }: Step, invites: boolean): PersonUpdate {
  const hasNewEmail = Boolean(known?.email) && known?.email !== details.email;
  const isInvited = invites && canSendMail() && !known?.email && known?.active !== false;
  return { key, employeeId, details, bank: bank?.columns, hasNewEmail, isInvited, events, mails };
}

/** Newcomers alone change nobody's turn. */
function causesOf(steps: Step[]): RecheckCause[] {
  const keys = steps.filter(({ known }) => known).map(({ key }) => key);
  return keys.length === 0 ? [] : [{ fact: "reporting_lines", keys: keys.length > MAX_NAMED_KEYS ? undefined : keys }];
}

/** Every change to what a plan rests on has an entry. */
const lastChange = async (db: Db) =>
  (await db.historyEntry.findFirst({ where: { subject: "person" }, orderBy: { seq: "desc" }, select: { seq: true } }))
    ?.seq;

/** Stores the plan, and applies its first batch. It is made without the write lock, unless people keep changing meanwhile. */
async function accept(actor: Actor, table: PeopleTable, invites: boolean): Promise<Step[]> {
  async function prepare(db: Db) {
    const plannedAt = await lastChange(db);
    const steps = await plan(db, actor, table);
    if (steps.some(({ bank }) => bank)) requireConfirmed(actor);
    const updates = await mapInSlices(steps, (step) => updateOf(step, invites));
    return { plannedAt, steps, batches: await packBatches(actor, updates, causesOf(steps)) };
  }
  for (let tries = 0; ; tries++) {
    const prepared = tries < PLANS_WITHOUT_LOCK ? await prepare(read()) : undefined;
    const accepted = await writePeople(async (unit) => {
      const { plannedAt, steps, batches } = prepared ?? (await prepare(unit.tx));
      if ((await lastChange(unit.tx)) !== plannedAt) return undefined;
      await insertRows(unit.tx, "PeopleBatch", batches);
      await applyNextBatch(unit);
      return steps;
    });
    if (accepted) return accepted;
  }
}

/** The usual answer to an outage says that nothing was saved. */
function failAfterAcceptance(error: unknown): never {
  if (!isOutage(error)) throw error;
  throw new Refusal(
    503,
    "unavailable",
    "The server's storage failed. The import is accepted, and ends by itself once that works again.",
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
  await finishPeopleImport();
  const steps = await (options.preview ? plan(read(), actor, table) : accept(actor, table, options.invite));
  await finishPeopleImport().catch(failAfterAcceptance);
  const added = steps.filter(({ known }) => !known).length;
  return {
    added,
    changed: steps.length - added,
    unchanged: table.people.length - steps.length,
    rows: await mapInSlices(steps, ({ row, employeeId, details, known, events }) => ({
      row,
      employee_id: employeeId,
      name: details.name,
      is_new: !known,
      fields: events.flatMap(({ changes = {} }) => Object.keys(changes)),
    })),
    notes: [...table.notes, ...inherited],
  };
}
