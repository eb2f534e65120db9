import { once } from "node:events";
import { errorMessage } from "@/domain/errors";
import { write, type Db } from "@/infra/db/client";
import { Decoder } from "@/infra/decoder/process";
import { log } from "@/infra/log";
import { LEASE_MS, claimJob, failJob, finishJob, postponeJob, queueEvents, type JobKind } from "@/infra/queue";

const LOOK_EVERY_MS = 1000;

export interface JobHandler {
  /** May run twice for one job, as after a kill between its work and the job's end. */
  run(job: { subject: string; payload: string | null }, decoder: Decoder): Promise<void>;
  /** The wait before each retry. After the last, the job has failed. */
  retryAfterSeconds: number[];
  /** An error that no retry will mend. */
  isFinal?(error: unknown): boolean;
  /** Shares the transaction that marks the job as failed. */
  giveUp?(tx: Db, subject: string): Promise<void>;
}

/** Runs the job that is due next. False if none is. */
async function runNextJob(
  kind: JobKind,
  handler: JobHandler,
  decoder: Decoder,
  stopping: AbortSignal,
): Promise<boolean> {
  const job = await claimJob(kind);
  if (!job) return false;
  const renewal = setInterval(() => void postponeJob(job, LEASE_MS).catch(() => undefined), LEASE_MS / 3);
  try {
    await handler.run(job, decoder).finally(() => clearInterval(renewal));
    await finishJob(job);
  } catch (err) {
    if (stopping.aborted) {
      await postponeJob(job, 0); // Cut short by the stop, through no fault of its own.
      return true;
    }
    const seconds = handler.isFinal?.(err) ? undefined : handler.retryAfterSeconds[job.failures];
    log().warn({ err, job: job.id, kind: job.kind, retryInSeconds: seconds }, "job failed");
    await write(async (tx) => {
      const isOurs = await failJob(tx, job, errorMessage(err), seconds && seconds * 1000);
      if (isOurs && seconds === undefined) await handler.giveUp?.(tx, job.subject);
    });
  }
  return true;
}

/** Runs jobs of one kind one after another until `stopping`. */
export async function runJobs(kind: JobKind, handler: JobHandler, stopping: AbortSignal): Promise<void> {
  const decoder = new Decoder();
  stopping.addEventListener("abort", () => decoder.stop());
  while (!stopping.aborted) {
    const ranOne = await runNextJob(kind, handler, decoder, stopping).catch((err: unknown) =>
      log().error({ err }, "the job queue failed"),
    );
    if (ranOne) continue;
    const nextLook = setTimeout(() => queueEvents().emit("queued"), LOOK_EVERY_MS);
    await once(queueEvents(), "queued", { signal: stopping }).catch(() => undefined);
    clearTimeout(nextLook);
  }
  decoder.stop();
}
