// A run's lines are written and freed in small commits, so that no upload waits long. Meanwhile the run counts as
// cancelled, and only one run is in such a stage at a time. Any process can clear up after one that was stopped.
import { setTimeout } from "node:timers/promises";
import { read, write, type Db } from "@/infra/db/client";
import type { PayRun } from "@/infra/db/generated/client";
import { freeExpenses } from "@/infra/db/run-locks";
import { Pace } from "@/infra/pace";
import { yieldToRequests } from "@/infra/slices";
import { UnitOfWork } from "../changes/unit-of-work";
import { writeAndSettle } from "../settle/settle";

export const STAGES = ["building", "discarding", "releasing"];

/** The runs that have been made. */
export const MADE = { OR: [{ stage: null }, { stage: "releasing" }] };

export const LINES_AT_ONCE = 400;
/** A builder that has been silent this long is taken for dead. If it is not, it only has to start again. */
const SILENT_MS = 5000;
const LOOK_EVERY_MS = 50;

const stagedRun = (db: Db) =>
  db.payRun.findFirst({
    where: { stage: { in: STAGES }, status: "cancelled" },
    select: { seq: true, id: true, stage: true, builtAt: true },
  });

/** One slice of freeing a run's expenses. A run that was never made leaves nothing. */
async function clearSome(tx: Db, { seq, id }: Pick<PayRun, "seq" | "id">, after: number, limit: number) {
  const run = await tx.payRun.findUnique({
    where: { seq, stage: { in: ["discarding", "releasing"] } },
    select: { seq: true },
  });
  if (!run) return undefined;
  const wasMade = (await tx.historyEntry.count({ where: { subjectId: id } })) > 0;
  const last = await freeExpenses(tx, { seq, id }, after, limit, !wasMade);
  if (last !== undefined) return last;
  if (wasMade) await tx.payRun.update({ where: { seq }, data: { stage: null }, select: { seq: true } });
  else {
    await tx.payee.deleteMany({ where: { runSeq: seq } });
    await tx.payRun.delete({ where: { seq }, select: { seq: true } });
  }
  return undefined;
}

export async function clearRun(run: Pick<PayRun, "seq" | "id">, lastBuiltAt?: Date | null): Promise<void> {
  const where = { seq: run.seq, stage: "building", builtAt: lastBuiltAt };
  await write((tx) => tx.payRun.updateMany({ where, data: { stage: "discarding" } }));
  const pace = new Pace(LINES_AT_ONCE);
  for (let after: number | undefined = 0; after !== undefined;) {
    const from: number = after;
    after = await write((tx) => pace.timed((size) => clearSome(tx, run, from, size)));
    await yieldToRequests();
  }
}

/** Resolves when no run is half built or half released. */
export async function finishStagedRuns(): Promise<void> {
  for (let run = await stagedRun(read()); run; run = await stagedRun(read())) {
    const isAlive = run.stage === "building" && Math.abs(Date.now() - (run.builtAt?.getTime() ?? 0)) < SILENT_MS;
    await (isAlive ? setTimeout(LOOK_EVERY_MS) : clearRun(run, run.builtAt));
  }
}

/** A write that sees every run whole. */
export async function writeBetweenRuns<Result>(work: (unit: UnitOfWork) => Promise<Result>): Promise<Result> {
  for (;;) {
    await finishStagedRuns();
    const done = await writeAndSettle(async (unit) =>
      (await stagedRun(unit.tx)) ? undefined : { result: await work(unit) },
    );
    if (done) return done.result;
  }
}
