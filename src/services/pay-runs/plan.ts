import { lastDayOf } from "@/domain/dates/calendar";
import { invalid } from "@/domain/errors/errors";
import { groupBy } from "@/domain/lists/group-by";
import { exactNumber } from "@/domain/money/money";
import type { StoredHeld, WhyHeld } from "@/domain/pay-runs/held";
import type { RunScope } from "@/domain/pay-runs/pay-run";
import { personKey } from "@/domain/people/actor";
import { dueAdjustments, type StoredAdjustmentLine, type AdjustmentPart } from "@/infra/db/adjustment-queries";
import type { StoredBooking } from "@/infra/db/booking-queries";
import type { Db } from "@/infra/db/client";
import type { Payee } from "@/infra/db/generated/client";
import type { StoredLine } from "@/infra/db/pay-run-queries";
import { everyone, type Owner } from "@/infra/db/people-queries";
import type { Taken } from "@/infra/db/run-locks";
import { partlySettled, type PartlySettled } from "@/infra/db/waiting-parts";
import { mapInSlices } from "@/infra/slices";
import { companyOf } from "../company/company";
import { finishPeopleImport } from "../people/import-batches";
import { remainingPart, freshItems, type Item, type Source } from "./items";
import { readBetweenRuns } from "./stages";

export type PlannedPayee = Omit<Payee, "runSeq">;

export interface Plan {
  month: string;
  currency: string;
  total: number;
  payees: PlannedPayee[];
  lines: StoredLine[];
  bookings: StoredBooking[];
  adjustments: StoredAdjustmentLine[];
  held: StoredHeld[];
  /** The expenses that are not in a run yet, with the versions that the plan was made from. */
  taken: Taken[];
  /** The plan is also stale if these change. */
  partlySettled: PartlySettled[];
  dueAdjustments: AdjustmentPart[];
  /** All people and all expenses that the run takes, for computing its warnings. */
  people: Owner[];
  included: (Source & { owner: Owner })[];
}

/** What a run's warnings are worked out from. */
export type Contents = Pick<Plan, "currency" | "payees" | "people" | "included" | "lines" | "adjustments">;

const heldOf = ({ employeeId }: Owner, { id, currency, expenseDate }: Item, why: WhyHeld): StoredHeld => ({
  receipt_id: id,
  employee_id: employeeId,
  currency,
  expense_date: expenseDate,
  why,
});

/**
 * Company-paid expenses are booked regardless of their owner's balance. All amounts owed to or by the owner are held
 * back if their total is, or may be, negative.
 */
function addPerson(plan: Plan, person: Owner, items: Item[], adjustments: AdjustmentPart[]): void {
  const { key, employeeId, name, bankDetails, bankChangedAt } = person;
  const amounts = [...items.flatMap(({ owed }) => owed ?? []), ...adjustments.map(({ amount }) => amount)];
  const total = amounts.reduce((sum, amount) => sum + BigInt(amount), 0n);
  const whyWaiting: WhyHeld | undefined = items.some(({ isUnknownDebt }) => isUnknownDebt)
    ? { code: "unknown_total" }
    : total < 0n
      ? { code: "below_zero", total: exactNumber(total) }
      : undefined;
  const isPayee = !whyWaiting && amounts.length > 0;
  const payeeNumber = plan.payees.length + 1;
  if (isPayee)
    plan.payees.push({
      employeeId,
      name,
      bankDetails,
      bankChangedAt,
      number: payeeNumber,
      personKey: key,
      total,
      returnedAt: null,
    });
  if (isPayee) plan.adjustments.push(...adjustments.map((part) => ({ ...part, payeeNumber })));

  for (const item of items) {
    const { seq: receiptSeq, id: receiptId, version, owed, booked, rate, rateDate } = item;
    const isPaid = isPayee && owed !== undefined;
    if (isPaid) plan.lines.push({ receiptSeq, receiptId, payeeNumber, amount: owed, rate, rateDate });
    if (booked) plan.bookings.push({ receiptSeq, receiptId, employeeId, name, ...booked, rate, rateDate });
    if ((isPaid || booked) && version !== undefined) plan.taken.push({ receiptSeq, version });
    if ((isPaid || booked) && item.source) plan.included.push({ ...item.source, owner: person });
    const why = owed === undefined || isPaid ? item.why : whyWaiting;
    if (why) plan.held.push(heldOf(person, item, why));
  }
}

/** Returns what a run for that month would pay and book now. It writes nothing. */
export async function planRun(db: Db, { month, exclude = [] }: RunScope): Promise<Plan> {
  const { home_currency: currency } = await companyOf(db);
  const plan: Plan = {
    month,
    currency,
    total: 0,
    payees: [],
    lines: [],
    bookings: [],
    adjustments: [],
    held: [],
    taken: [],
    people: await everyone(db),
    included: [],
    partlySettled: await partlySettled(db, lastDayOf(month)),
    dueAdjustments: await dueAdjustments(db, lastDayOf(month)),
  };
  const byOwner = new Map<string, Item[]>();
  const add = (ownerKey: string, item: Item) => byOwner.get(ownerKey)?.push(item) ?? byOwner.set(ownerKey, [item]);
  for (const half of plan.partlySettled) add(half.ownerKey, remainingPart(half));
  for await (const items of freshItems(db, { lastDay: lastDayOf(month) }, currency))
    for (const [ownerKey, item] of items) add(ownerKey, item);

  const people = plan.people;
  const excluded = new Set(exclude.map(personKey));
  // A mistyped id would pay the very person who was to be left out.
  const known = new Set(people.map(({ key }) => key));
  const unknown = exclude.find((id) => !known.has(personKey(id)));
  if (unknown) throw invalid({ exclude: `There is nobody with the id ${unknown}.` });
  const adjustmentsOf = groupBy(plan.dueAdjustments, (part) => part.personKey);
  await mapInSlices(people, (person) => {
    const items = byOwner.get(person.key) ?? [];
    if (!excluded.has(person.key)) addPerson(plan, person, items, adjustmentsOf.get(person.key) ?? []);
    else for (const item of items) plan.held.push(heldOf(person, item, { code: "excluded" }));
  });
  for (const rows of [plan.lines, plan.bookings, plan.taken]) rows.sort((a, b) => a.receiptSeq - b.receiptSeq);
  plan.adjustments.sort((a, b) => a.adjustmentSeq - b.adjustmentSeq || a.kind.localeCompare(b.kind));
  return { ...plan, total: exactNumber(plan.payees.reduce((sum, { total }) => sum + total, 0n)) };
}

export const planBetweenRuns = (scope: RunScope) =>
  readBetweenRuns(async (db) => {
    await finishPeopleImport();
    return planRun(db, scope);
  });

/** An expense that a run both books and settles counts once. */
export const countExpenses = ({ lines, bookings }: Pick<Plan, "lines" | "bookings">) =>
  new Set([...lines, ...bookings].map(({ receiptSeq }) => receiptSeq)).size;
