import { isDeepStrictEqual } from "node:util";
import { adjustmentSchema, payingAdvances, type Adjustment, type NewAdjustment } from "@/domain/balances/adjustment";
import { forbidden, invalid, notFound, conflict } from "@/domain/errors/errors";
import { readMoney } from "@/domain/expenses/typed-fields";
import { changesBetween } from "@/domain/history/history";
import { sum } from "@/domain/money/arithmetic";
import { exactNumber, formatMoney } from "@/domain/money/money";
import { personKey, type Actor } from "@/domain/people/actor";
import { requirePermission } from "@/domain/people/permissions";
import { dueAdjustments } from "@/infra/db/adjustment-queries";
import { read, type Db } from "@/infra/db/client";
import type { Adjustment as AdjustmentRow, Person } from "@/infra/db/generated/client";
import { newId } from "@/infra/tokens";
import { companyOf } from "../company/company";
import { record } from "../history/record";
import { writeBetweenRuns } from "../pay-runs/stages";
import { findPerson } from "../people/rows";
import { ANY_DAY, balanceOf, unpaidItems } from "./balances";

const WITH_LINES = {
  lines: { where: { liveSeq: { not: null } }, select: { kind: true, run: { select: { status: true } } } },
};

type Row = AdjustmentRow & { lines: { kind: string; run: { status: string } }[] };

function stateOf({ kind, cancelledAt, lines }: Row): Adjustment["state"] {
  const statusOf = (part: string) => lines.find((line) => line.kind === part)?.run.status;
  if (cancelledAt) return "cancelled";
  if (statusOf(kind) !== "paid") return statusOf(kind) ? "in_run" : "waiting";
  return kind === "advance" && !statusOf("recovery") ? "owed" : "settled";
}

const present = (row: Row, { employeeId }: Person, currency: string): Adjustment => ({
  id: row.id,
  employee_id: employeeId,
  kind: adjustmentSchema.shape.kind.parse(row.kind),
  amount_cents: exactNumber(row.amount),
  currency,
  note: row.note,
  created_at: row.createdAt.toISOString(),
  state: stateOf(row),
});

/** Self-approval does not lift this: no receipt stands behind an adjustment. */
async function findOtherPerson(db: Db, actor: Actor, employeeId: string): Promise<Person> {
  requirePermission(actor, "manage:pay_runs");
  const person = await findPerson(db, employeeId);
  if ([actor.key, ...(actor.makerKeys ?? [])].includes(person.key))
    throw forbidden("You cannot adjust your own balance. Ask a colleague in finance.", "self_approval");
  return person;
}

/** Returns the date of the last debt that a repayment or a write-off settles. */
async function requireDebt(db: Db, person: Person, amount: number): Promise<string> {
  const { to_pay_cents: toPay, currency } = await balanceOf(db, person);
  // An advance that is still to be paid out does not settle a debt.
  const debt = sum(payingAdvances(await dueAdjustments(db, ANY_DAY, person.key)).map((part) => part.amount)) - toPay;
  if (amount > debt)
    throw invalid({ amount: `${person.name} owes ${debt > 0 ? `only ${formatMoney(debt, currency)}` : "nothing"}.` });
  let last = "";
  for await (const [, { owed = 0, expenseDate }] of unpaidItems(db, currency, "approved", person.key))
    if (owed < 0 && expenseDate > last) last = expenseDate;
  return last;
}

export function addAdjustment(
  actor: Actor,
  employeeId: string,
  { kind, ...typed }: NewAdjustment,
  idempotencyKey?: string,
) {
  return writeBetweenRuns(async ({ tx }) => {
    const person = await findOtherPerson(tx, actor, employeeId);
    const { home_currency: currency } = await companyOf(tx);
    const parsed = readMoney(typed.amount, currency);
    if (!parsed.ok || parsed.value === null) throw invalid({ amount: parsed.ok ? "Give the amount." : parsed.why });
    const amount = parsed.value;
    const given = { personKey: person.key, kind, amount: BigInt(amount), note: typed.note ?? "" };

    const earlier =
      idempotencyKey &&
      (await tx.adjustment.findFirst({ where: { createdBy: actor.key, idempotencyKey }, include: WITH_LINES }));
    if (earlier && !isDeepStrictEqual({ ...earlier, ...given }, earlier))
      throw invalid({ "Idempotency-Key": "This key was used for another adjustment." }, "idempotency_key_reused");
    if (earlier) return { adjustment: present(earlier, person, currency), isRepeat: true };

    const notBefore = kind === "advance" ? "" : await requireDebt(tx, person, amount);
    const data = { ...given, id: newId(), notBefore, createdBy: actor.key, createdAt: new Date(), idempotencyKey };
    const row = await tx.adjustment.create({ data });
    const values = {
      employee_id: person.employeeId,
      kind,
      amount_cents: amount,
      currency,
      notes: given.note || null,
      not_before: notBefore || null,
    };
    await record(tx, actor, {
      subject: "adjustment",
      subjectId: row.id,
      action: "recorded",
      changes: changesBetween({}, values),
    });
    return { adjustment: present({ ...row, lines: [] }, person, currency), isRepeat: false };
  });
}

/** Takes back what no run has booked, or an advance that the bank sent back. */
export function cancelAdjustment(actor: Actor, employeeId: string, id: string): Promise<void> {
  return writeBetweenRuns(async ({ tx }) => {
    const person = await findOtherPerson(tx, actor, employeeId);
    const row = await tx.adjustment.findUnique({ where: { id, personKey: person.key } });
    if (!row) throw notFound("adjustment");
    if (row.cancelledAt) return;
    const lines = await tx.adjustmentLine.findMany({
      where: { adjustmentSeq: row.seq, run: { status: { not: "cancelled" } } },
    });
    if (lines.some(({ kind, liveSeq }) => kind !== "advance" || liveSeq !== null))
      throw conflict("in_pay_run", "A pay run has taken this adjustment, so it cannot be cancelled.");
    await tx.adjustment.update({ where: { id }, data: { cancelledAt: new Date() } });
    await record(tx, actor, {
      subject: "adjustment",
      subjectId: id,
      action: "cancelled",
      changes: changesBetween({}, { cancelled: true }),
    });
  });
}

/** A person's adjustments, newest first, for them and for finance. */
export async function listAdjustments(actor: Actor, employeeId: string): Promise<Adjustment[]> {
  if (personKey(employeeId) !== actor.key) requirePermission(actor, "manage:pay_runs");
  const person = await findPerson(read(), employeeId);
  const { home_currency: currency } = await companyOf(read());
  const rows = await read().adjustment.findMany({
    where: { personKey: person.key },
    include: WITH_LINES,
    orderBy: { seq: "desc" },
  });
  return rows.map((row) => present(row, person, currency));
}

export async function hasAdjustments(actor: Actor): Promise<boolean> {
  requirePermission(actor, "manage:pay_runs");
  return (await read().adjustment.findFirst({ select: { seq: true } })) !== null;
}
