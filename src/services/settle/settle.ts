import { groupBy } from "@/domain/lists/group-by";
import { read, write, type Db } from "@/infra/db/client";
import type { ExpenseRow } from "@/infra/db/expense-rows";
import { yieldToRequests } from "@/infra/slices";
import { touches, type Changed, type ChangedExpense } from "../changes/facts";
import { UnitOfWork } from "../changes/unit-of-work";
import { publishEvents } from "./events";
import { startRechecks, nextSlice, type Recheck } from "./recheck";
import { STEPS, type Step } from "./steps";

/** Far more than any chain of changes needs. Two steps that undo each other would otherwise hold the write lock for good. */
const MAX_STEP_RUNS = 500;

const lengthsOf = ({ expenses, lines, removed }: Changed) => ({
  expenses: expenses.length,
  lines: lines.length,
  removed: removed.length,
});
type LogPosition = ReturnType<typeof lengthsOf>;

const START: LogPosition = { expenses: 0, lines: 0, removed: 0 };

/** One entry for each expense, with all its changed facts and its earliest row. */
function merged(entries: ChangedExpense[]): ChangedExpense[] {
  if (entries.length === 1) return entries;
  return [...groupBy(entries, ({ seq }) => seq)].map(([seq, all]) => {
    const { actor, before } = all.find((one) => one.before !== undefined) ?? {};
    return {
      seq,
      actor,
      before,
      facts: all.flatMap(({ facts }) => facts),
      actions: all.flatMap(({ actions = [] }) => actions),
    };
  });
}

function changedFor({ dependsOn }: Step, log: Changed, from: LogPosition): Changed | undefined {
  const expenses = log.expenses.slice(from.expenses).filter((one) => touches(one, dependsOn));
  const lines = dependsOn.includes("card_lines") ? log.lines.slice(from.lines) : [];
  const removed = dependsOn.includes("card_lines") ? log.removed.slice(from.removed) : [];
  return expenses.length + lines.length + removed.length > 0
    ? { expenses: merged(expenses), lines, removed }
    : undefined;
}

/** Always runs the first step that is behind the log, so that each step sees the results of those before it. */
async function runSteps(unit: UnitOfWork): Promise<void> {
  const positions = new Map<Step, LogPosition>();
  function nextStep() {
    for (const step of STEPS) {
      const changed = changedFor(step, unit.log, positions.get(step) ?? START);
      positions.set(step, lengthsOf(unit.log));
      if (changed) return () => step.run(unit, changed);
    }
  }
  for (let runs = 0, run = nextStep(); run; run = nextStep()) {
    if (++runs > MAX_STEP_RUNS) throw new Error("The steps that follow a change do not come to an end.");
    await run();
  }
}

async function settle(unit: UnitOfWork): Promise<Recheck[]> {
  const unfinished = await startRechecks(unit);
  await runSteps(unit);
  await publishEvents(unit);
  return unfinished;
}

/** Runs a use case in an open transaction, and then all that follows from its changes. */
export async function inUnitOfWork<Result>(tx: Db, work: (unit: UnitOfWork) => Promise<Result>): Promise<Result> {
  const unit = new UnitOfWork(tx);
  const result = await work(unit);
  await settle(unit);
  return result;
}

/** For a use case that answers with an expense. Returns its row with all that followed from the change. */
export async function withSettledExpense(tx: Db, work: (unit: UnitOfWork) => Promise<ExpenseRow>): Promise<ExpenseRow> {
  const unit = new UnitOfWork(tx);
  const row = await work(unit);
  if (unit.log.expenses.length === 0) return row;
  await settle(unit);
  return unit.expense(row.seq);
}

/** Goes on with a recheck to its end. It looks for the next slice without the write lock. */
export async function finishRecheck(recheck: Recheck, rest: () => Promise<unknown>): Promise<void> {
  for (let next: Recheck | undefined = recheck; next;) {
    const { seqs, remaining } = await nextSlice(read(), next);
    const { fact } = recheck.cause;
    if (seqs.length > 0) await write((tx) => inUnitOfWork(tx, (unit) => Promise.resolve(unit.touch(seqs, fact))));
    next = remaining;
    await (seqs.length > 0 ? rest() : yieldToRequests());
  }
}

/**
 * Runs a use case in a transaction of its own, with all that follows from its changes.
 * A former manager must not keep an expense once the change is answered, so reporting lines are followed to the end first.
 */
export async function writeAndSettle<Result>(work: (unit: UnitOfWork) => Promise<Result>): Promise<Result> {
  const { result, unfinished } = await write(async (tx) => {
    const unit = new UnitOfWork(tx);
    return { result: await work(unit), unfinished: await settle(unit) };
  });
  for (const recheck of unfinished)
    if (recheck.cause.fact === "reporting_lines") await finishRecheck(recheck, yieldToRequests);
  return result;
}
