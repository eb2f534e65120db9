// What each person is owed or owes, worked out as a run would.
import type { Balance } from "@/domain/balances/adjustment";
import { exactNumber } from "@/domain/money/money";
import { personKey, type Actor } from "@/domain/people/actor";
import { can } from "@/domain/people/permissions";
import { dueAdjustments } from "@/infra/db/adjustment-queries";
import type { Db } from "@/infra/db/client";
import type { PayableScope } from "@/infra/db/pay-run-queries";
import { everyone, personByKey, type Owner } from "@/infra/db/people-queries";
import { partlySettled } from "@/infra/db/waiting-parts";
import { companyOf } from "../company/company";
import { freshItems, remainingPart, type Item } from "../pay-runs/items";
import { readBetweenRuns } from "../pay-runs/stages";

export const ANY_DAY = "9999-12-31";

type Holder = Pick<Owner, "key" | "employeeId" | "name">;

/** Each unpaid expense of one status with its owner's key, of one person or of everyone. */
export async function* unpaidItems(
  db: Db,
  home: string,
  status: PayableScope["status"],
  ownerKey?: string,
): AsyncIterable<[string, Item]> {
  for await (const items of freshItems(db, { lastDay: ANY_DAY, status, ownerKey }, home)) yield* items;
  if (status === "approved")
    for (const half of await partlySettled(db, ANY_DAY))
      if ((ownerKey ?? half.ownerKey) === half.ownerKey) yield [half.ownerKey, remainingPart(half)];
}

/** With `onlyKey`, only that person's figures are loaded. */
async function loadBalances(db: Db, onlyKey?: string): Promise<(person: Holder) => Balance> {
  const { home_currency: currency } = await companyOf(db);
  const blank = () => ({ to_pay_cents: 0, in_run_cents: 0, in_review_cents: 0, unconverted: 0 });
  const sums = new Map<string, ReturnType<typeof blank>>();
  function add(key: string, name: keyof ReturnType<typeof blank>, amount: number) {
    const ofPerson = sums.get(key) ?? blank();
    ofPerson[name] += amount;
    sums.set(key, ofPerson);
  }
  for (const [status, name] of [
    ["approved", "to_pay_cents"],
    ["pending_review", "in_review_cents"],
  ] as const)
    for await (const [key, { owed = 0, why }] of unpaidItems(db, currency, status, onlyKey))
      add(key, why ? "unconverted" : name, why ? 1 : owed);
  for (const { personKey: key, amount } of await dueAdjustments(db, ANY_DAY, onlyKey)) add(key, "to_pay_cents", amount);
  const open = await db.payRun.findMany({ where: { status: "open" }, select: { seq: true } });
  const where = { runSeq: { in: open.map(({ seq }) => seq) }, personKey: onlyKey };
  for (const payee of await db.payee.findMany({ where, select: { personKey: true, total: true } }))
    add(payee.personKey, "in_run_cents", exactNumber(payee.total));
  return ({ key, employeeId, name }) => ({ employee_id: employeeId, name, currency, ...(sums.get(key) ?? blank()) });
}

export const balanceOf = async (db: Db, person: Holder) => (await loadBalances(db, person.key))(person);

/** Finance gets everyone's, unless it names a person. Anyone else gets their own. */
export function listBalances(actor: Actor, employeeId?: string): Promise<Balance[]> {
  const wanted = employeeId === undefined ? undefined : personKey(employeeId);
  const key = can(actor, "manage:pay_runs") ? wanted : actor.key;
  return readBetweenRuns(async (db) => {
    if (key === undefined) return (await everyone(db)).map(await loadBalances(db));
    const person = (wanted ?? key) === key ? await personByKey(db, key) : undefined;
    return person ? [await balanceOf(db, person)] : [];
  });
}
