import { isDeepStrictEqual } from "node:util";
import { payerSchema } from "@/domain/company/company";
import { formatMonth, lastDayOf } from "@/domain/dates/calendar";
import { conflict } from "@/domain/errors/errors";
import { changesBetween } from "@/domain/history/history";
import { groupBy } from "@/domain/lists/group-by";
import { formatMoney } from "@/domain/money/money";
import { presentHeld } from "@/domain/pay-runs/held";
import type { NewRun, PayRun } from "@/domain/pay-runs/pay-run";
import type { StoredWarnings } from "@/domain/pay-runs/warnings";
import type { Actor } from "@/domain/people/actor";
import { requirePermission } from "@/domain/people/permissions";
import { counted } from "@/domain/text/text";
import { dueAdjustments } from "@/infra/db/adjustment-queries";
import { read, write, type Db } from "@/infra/db/client";
import type { PayRun as RunRow } from "@/infra/db/generated/client";
import { addLines, saveRunTexts } from "@/infra/db/pay-run-queries";
import { takeExpenses, pointAtRun } from "@/infra/db/run-locks";
import { insertRows } from "@/infra/db/sql";
import { noteNewRows } from "@/infra/db/statistics";
import { partlySettled, saveWaitingParts } from "@/infra/db/waiting-parts";
import { Pace } from "@/infra/pace";
import { encrypt } from "@/infra/secret";
import { yieldToRequests, inSlices } from "@/infra/slices";
import { newId } from "@/infra/tokens";
import type { UnitOfWork } from "../changes/unit-of-work";
import { companyOf } from "../company/company";
import { record } from "../history/record";
import { inUnitOfWork } from "../settle/settle";
import { digestOf } from "./digest";
import { presentRun } from "./get";
import { countExpenses, planRun, planBetweenRuns, type Plan } from "./plan";
import { LINES_AT_ONCE, clearRun, writeBetweenRuns } from "./stages";
import { warningsFor, warningsId } from "./warnings";

/** The data behind the plan has changed. Throwing this rolls the run back. */
class StalePlanError extends Error {}

function requirePlanAsRequested({ payees, bookings, held, total, currency }: Plan, wanted: NewRun): void {
  if (payees.length + bookings.length === 0) {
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

type CheckedPlan = Plan & { checklist?: StoredWarnings; isAcknowledged?: boolean };

const warningCounts = ({ warnings }: StoredWarnings) =>
  [...groupBy(warnings, ({ cause }) => cause.kind)].map(([kind, all]) => `${kind}: ${all.length}`);

/** Returns the steps that store a plan. They can share one transaction, or each have their own. */
function stepsOf(actor: Actor, plan: CheckedPlan, createdAt = new Date()) {
  const { month, currency, total, payees, lines, bookings, adjustments } = plan;
  const id = newId();
  const held = JSON.stringify(plan.held);
  const checklist = plan.checklist ? JSON.stringify(plan.checklist) : null;

  async function begin(tx: Db): Promise<RunRow> {
    if (!isDeepStrictEqual(await partlySettled(tx, lastDayOf(month)), plan.partlySettled)) throw new StalePlanError();
    const payer = encrypt(JSON.stringify(payerSchema.parse(await companyOf(tx))), `run ${id}`);
    const data = { id, month, currency, total, receiptCount: countExpenses(plan), payer, createdAt };
    // The large JSON columns are saved last, because every batch rewrites this row.
    const run = await tx.payRun.create({
      data: { ...data, held: "[]", status: "cancelled", stage: "building", builtAt: new Date() },
    });
    return { ...run, held, checklist };
  }

  // An expense is locked in the same transaction as its line, so cleanup can find every lock through the lines.
  const versions = new Map(plan.taken.map((one) => [one.receiptSeq, one]));
  async function lockExpenses(tx: Db, rows: { receiptSeq: number }[]): Promise<void> {
    const taken = rows.flatMap(({ receiptSeq }) => versions.get(receiptSeq) ?? []);
    if (!(await takeExpenses(tx, id, taken))) throw new StalePlanError();
    for (const { receiptSeq } of taken) versions.delete(receiptSeq);
  }
  /** `commit` runs each slice in a transaction. */
  async function fill(runSeq: number, commit: (slice: (tx: Db) => Promise<void>) => Promise<void>): Promise<void> {
    async function saveAll<Row>(rows: Row[], save: (tx: Db, some: Row[]) => Promise<void>) {
      const pace = new Pace(LINES_AT_ONCE);
      for await (const some of inSlices(rows, pace)) await commit((tx) => pace.timed(() => save(tx, some)));
    }
    await saveAll(lines, (tx, some) => lockExpenses(tx, some).then(() => addLines(tx, runSeq, some)));
    await saveAll(bookings, async (tx, some) => {
      await lockExpenses(tx, some);
      await insertRows(
        tx,
        "Booking",
        some.map((booking) => ({ ...booking, runSeq, liveSeq: booking.receiptSeq })),
      );
    });
    await saveAll(payees, (tx, some) =>
      insertRows(
        tx,
        "Payee",
        some.map((payee) => ({ ...payee, runSeq })),
      ),
    );
  }

  async function finish({ tx, events }: UnitOfWork, run: RunRow, digest = digestOf(run, plan)): Promise<RunRow> {
    if ((await companyOf(tx)).home_currency !== currency) throw new StalePlanError();
    if (!isDeepStrictEqual(await dueAdjustments(tx, lastDayOf(month)), plan.dueAdjustments)) throw new StalePlanError();
    await insertRows(
      tx,
      "AdjustmentLine",
      adjustments.map(({ adjustmentSeq, kind, payeeNumber, amount, isRepeat }) => ({
        ...{
          runSeq: run.seq,
          adjustmentSeq,
          liveSeq: adjustmentSeq,
          kind,
          payeeNumber,
          amount,
          isRepeat: Boolean(isRepeat),
        },
      })),
    );
    // An expense's `payRunId` points at the run that books it, if there is one.
    for await (const some of inSlices(plan.partlySettled.filter(({ waitsFor }) => waitsFor === "booking")))
      await pointAtRun(
        tx,
        id,
        some.map(({ receiptSeq }) => receiptSeq),
      );
    const settled = new Set(lines.map(({ receiptSeq }) => receiptSeq));
    const unsettled = bookings.filter(({ receiptSeq, personal }) => personal !== 0 && !settled.has(receiptSeq));
    for await (const some of inSlices([...plan.partlySettled, ...unsettled].map(({ receiptSeq }) => receiptSeq)))
      await saveWaitingParts(tx, run.seq, some);
    const data = { status: "open", stage: null, builtAt: null } as const;
    await tx.payRun.update({ where: { id }, data, select: { seq: true } });
    await saveRunTexts(tx, id, held, checklist);
    const warned = plan.checklist?.warnings[0] && {
      warnings: warningCounts(plan.checklist),
      acknowledged: plan.isAcknowledged ?? false,
    };
    const changes = changesBetween(
      {},
      { month, status: "open", currency, total_cents: total, receipt_count: run.receiptCount, digest, ...warned },
    );
    await record(tx, actor, { subject: "pay_run", subjectId: id, action: "created", changes, at: createdAt });
    events.push({ type: "pay_run.created", id });
    return { ...run, ...data };
  }
  return { begin, fill, finish };
}

/** Stores a run within one transaction. */
export async function storeRun(unit: UnitOfWork, actor: Actor, plan: CheckedPlan, createdAt?: Date): Promise<RunRow> {
  const { tx } = unit;
  const { begin, fill, finish } = stepsOf(actor, plan, createdAt);
  const run = await begin(tx);
  await fill(run.seq, (slice) => slice(tx));
  return finish(unit, run);
}

/** Builds a run in batches that stay hidden, then publishes it with one small commit. */
async function buildRun(actor: Actor, plan: CheckedPlan): Promise<RunRow> {
  await yieldToRequests();
  const { begin, fill, finish } = stepsOf(actor, plan);
  await yieldToRequests();
  const run = await writeBetweenRuns(({ tx }) => begin(tx));
  const writeWhileBuilding = <Result>(work: (tx: Db) => Promise<Result>) =>
    write(async (tx) => {
      const { count } = await tx.payRun.updateMany({
        where: { seq: run.seq, stage: "building" },
        data: { builtAt: new Date() },
      });
      if (count === 0) throw new StalePlanError();
      return work(tx);
    });
  try {
    await fill(run.seq, writeWhileBuilding);
    await yieldToRequests();
    const digest = digestOf(run, plan);
    await yieldToRequests();
    return await writeWhileBuilding((tx) => inUnitOfWork(tx, (unit) => finish(unit, run, digest)));
  } catch (error) {
    await clearRun(run);
    throw error;
  }
}

export async function createRun(actor: Actor, wanted: NewRun): Promise<PayRun> {
  requirePermission(actor, "manage:pay_runs");
  async function checkedPlan(db: Db, plan: Plan) {
    requirePlanAsRequested(plan, wanted);
    const checklist = await warningsFor(db, plan);
    if (wanted.acknowledge !== undefined && wanted.acknowledge !== warningsId(checklist))
      throw conflict("stale", "The warnings have changed since the preview. Check them again.");
    return { ...plan, checklist, isAcknowledged: wanted.acknowledge !== undefined };
  }
  // Plan without the write lock, so that uploads are not blocked. If the plan goes stale, redo it holding the lock.
  const plan = await checkedPlan(read(), await planBetweenRuns(wanted));
  const run = await buildRun(actor, plan).catch((error: unknown) => {
    if (!(error instanceof StalePlanError)) throw error;
    return writeBetweenRuns(async (unit) =>
      storeRun(unit, actor, await checkedPlan(unit.tx, await planRun(unit.tx, wanted))),
    );
  });
  await noteNewRows(run.receiptCount, "PayLine", "Booking", "Payee");
  return presentRun(run, true);
}
