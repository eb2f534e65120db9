import { isDeepStrictEqual } from "node:util";
import type { Actor } from "@/domain/people/actor";
import { requirePermission } from "@/domain/people/permissions";
import { formatMonth, lastDayOf } from "@/domain/dates/calendar";
import { conflict } from "@/domain/errors/errors";
import { changesBetween } from "@/domain/history/history";
import { formatMoney } from "@/domain/money/money";
import { payerSchema } from "@/domain/company/company";
import { groupBy } from "@/domain/lists/group-by";
import { presentHeld } from "@/domain/pay-runs/held";
import type { NewRun, PayRun } from "@/domain/pay-runs/pay-run";
import type { Checklist } from "@/domain/pay-runs/warnings";
import { counted } from "@/domain/text/text";
import { halfDone } from "@/infra/db/booking-queries";
import { read, write, type Db } from "@/infra/db/client";
import type { PayRun as RunRow } from "@/infra/db/generated/client";
import { addLines, takeExpenses } from "@/infra/db/pay-run-queries";
import { insertRows } from "@/infra/db/sql";
import { encrypt } from "@/infra/secret";
import { inSlices } from "@/infra/slices";
import { newId } from "@/infra/tokens";
import { companyOf } from "../company/settings";
import { record } from "../history/record";
import { checklistOf, warningsId } from "./checklist";
import { digestOf } from "./digest";
import { presentRun } from "./get";
import { countExpenses, planRun, type Plan } from "./plan";

const LINES_AT_ONCE = 2000;

/** Something that the plan rests on has changed. Throwing it rolls the run back. */
class StalePlanError extends Error {}

function requireWanted({ lines, bookings, held, total, currency }: Plan, wanted: NewRun): void {
  if (lines.length + bookings.length === 0) {
    const waiting = held[0]
      ? ` ${counted(held.length, "expense")} held back. ${held.length > 1 ? "The first: " : ""}${presentHeld(held[0], currency).reason}`
      : "";
    throw conflict(
      "nothing_to_pay",
      `No approved expense up to the end of ${formatMonth(wanted.month)} is ready to be paid.${waiting}`,
    );
  }
  if ((wanted.total_cents ?? total) !== total) {
    throw conflict(
      "stale",
      `The total has changed to ${formatMoney(total, currency)} since the preview. Check it again.`,
    );
  }
}

type CheckedPlan = Plan & { checklist?: Checklist; isAcknowledged?: boolean };

const countedKinds = ({ warnings }: Checklist) =>
  [...groupBy(warnings, ({ cause }) => cause.kind)].map(([kind, all]) => `${kind}: ${all.length}`);

export async function storeRun(tx: Db, actor: Actor, plan: CheckedPlan, createdAt = new Date()): Promise<RunRow> {
  const { month, currency, total, payees, lines, bookings, held } = plan;
  const company = await companyOf(tx);
  if (company.home_currency !== currency) throw new StalePlanError();
  if (!isDeepStrictEqual(await halfDone(tx, lastDayOf(month)), plan.halfDone)) throw new StalePlanError();
  const id = newId();
  const payer = encrypt(JSON.stringify(payerSchema.parse(company)), `run ${id}`);
  const run = await tx.payRun.create({
    data: {
      id,
      month,
      status: "open",
      currency,
      total,
      receiptCount: countExpenses(plan),
      payer,
      held: JSON.stringify(held),
      checklist: plan.checklist && JSON.stringify(plan.checklist),
      createdAt,
    },
  });
  for await (const some of inSlices(plan.taken, LINES_AT_ONCE))
    if (!(await takeExpenses(tx, id, some))) throw new StalePlanError();
  for await (const some of inSlices(lines, LINES_AT_ONCE)) await addLines(tx, run.seq, some);
  for await (const some of inSlices(bookings, LINES_AT_ONCE))
    await insertRows(
      tx,
      "Booking",
      some.map((booking) => ({ ...booking, runSeq: run.seq, liveSeq: booking.receiptSeq })),
    );
  // An expense names the run that books it, if it has one.
  const bookedAgain = plan.halfDone
    .filter(({ waitsFor }) => waitsFor === "booking")
    .map(({ receiptSeq }) => receiptSeq);
  for await (const some of inSlices(bookedAgain))
    await tx.receipt.updateMany({ where: { seq: { in: some } }, data: { payRunId: id } });
  await insertRows(
    tx,
    "Payee",
    payees.map((payee) => ({ ...payee, runSeq: run.seq })),
  );
  const changes = changesBetween(
    {},
    {
      month,
      status: "open",
      currency,
      total_cents: total,
      receipt_count: run.receiptCount,
      digest: digestOf(run, payees, lines, bookings),
      ...(plan.checklist?.warnings[0] && {
        warnings: countedKinds(plan.checklist),
        acknowledged: plan.isAcknowledged ?? false,
      }),
    },
  );
  await record(tx, actor, { subject: "pay_run", subjectId: id, action: "created", changes, at: createdAt });
  return run;
}

export async function createRun(actor: Actor, wanted: NewRun): Promise<PayRun> {
  requirePermission(actor, "manage:pay_runs");
  async function checkedPlan(db: Db) {
    const plan = await planRun(db, wanted);
    requireWanted(plan, wanted);
    const checklist = await checklistOf(db, plan);
    if (wanted.acknowledge !== undefined && wanted.acknowledge !== warningsId(checklist))
      throw conflict("stale", "The warnings have changed since the preview. Check them again.");
    return { ...plan, checklist, isAcknowledged: wanted.acknowledge !== undefined };
  }
  // The run is planned without the write lock, so that uploads go on. A stale plan is made again with the lock held.
  const plan = await checkedPlan(read());
  const run = await write((tx) => storeRun(tx, actor, plan)).catch((error: unknown) => {
    if (!(error instanceof StalePlanError)) throw error;
    return write(async (tx) => storeRun(tx, actor, await checkedPlan(tx)));
  });
  return presentRun(run);
}
