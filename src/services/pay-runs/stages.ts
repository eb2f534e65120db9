// A run's lines are written and released in small transactions, so that no upload waits long. Meanwhile the run counts
// as cancelled, and only one run is staged at a time. Any process can clean up after one that was stopped.
import { setTimeout } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import { read, write, type Db } from "@/infra/db/client";
import type { PayRun } from "@/infra/db/generated/client";
import { freeExpenses } from "@/infra/db/run-locks";
import { Pace } from "@/infra/pace";
import { yieldToRequests } from "@/infra/slices";
import type { UnitOfWork } from "../changes/unit-of-work";
import { writeAndSettle } from "../settle/settle";

export const STAGES = ["building", "discarding", "releasing"];

/** Matches the runs that were fully created, excluding those being built or discarded. */
export const CREATED_RUNS = { OR: [{ stage: null }, { stage: "releasing" }] };

export const LINES_AT_ONCE = 400;
/** A builder with no heartbeat for this long is presumed dead. If it is alive, it only has to start again. */
const HEARTBEAT_TIMEOUT_MS = 5000;
const POLL_INTERVAL_MS = 50;

const stagedRun = (db: Db) =>
  db.payRun.findFirst({
    where: { stage: { in: STAGES }, status: "cancelled" },
    select: { seq: true, id: true, stage: true, builtAt: true },
  });

/** Releases one batch of a run's expenses. A run that was never fully created is deleted at the end. */
async function releaseBatch(tx: Db, { seq, id }: Pick<PayRun, "seq" | "id">, after: number, limit: number) {
  const run = await tx.payRun.findUnique({
    where: { seq, stage: { in: ["discarding", "releasing"] } },
    select: { seq: true },
  });
  if (!run) return undefined;
  const wasCreated = (await tx.historyEntry.count({ where: { subjectId: id } })) > 0;
  const last = await freeExpenses(tx, { seq, id }, after, limit, !wasCreated);
  if (last !== undefined) return last;
  if (wasCreated) await tx.payRun.update({ where: { seq }, data: { stage: null }, select: { seq: true } });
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
    after = await write((tx) => pace.timed((size) => releaseBatch(tx, run, from, size)));
    await yieldToRequests();
  }
}

/** Resolves when no run is half built or half released. */
export async function finishStagedRuns(): Promise<void> {
  for (let run = await stagedRun(read()); run; run = await stagedRun(read())) {
    const isAlive =
      run.stage === "building" && Math.abs(Date.now() - (run.builtAt?.getTime() ?? 0)) < HEARTBEAT_TIMEOUT_MS;
    await (isAlive ? setTimeout(POLL_INTERVAL_MS) : clearRun(run, run.builtAt));
  }
}

/** Runs a write transaction at a moment when no run is half built or half released. */
export async function writeBetweenRuns<Result>(work: (unit: UnitOfWork) => Promise<Result>): Promise<Result> {
  for (;;) {
    await finishStagedRuns();
    const done = await writeAndSettle(async (unit) =>
      (await stagedRun(unit.tx)) ? undefined : { result: await work(unit) },
    );
    if (done) return done.result;
  }
}

/** Repeats a long read until no run was built, released or closed meanwhile, since that would hide some expenses from it. */
export async function readBetweenRuns<Result>(work: (db: Db) => Promise<Result>): Promise<Result> {
  const runs = () =>
    read().payRun.findMany({ select: { seq: true, status: true, stage: true }, orderBy: { seq: "asc" } });
  for (;;) {
    await finishStagedRuns();
    const before = await runs();
    const result = await work(read());
    const noneStaged = !before.some(({ stage }) => STAGES.includes(stage ?? ""));
    if (noneStaged && isDeepStrictEqual(before, await runs())) return result;
  }
}
