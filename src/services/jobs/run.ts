import { once } from "node:events";
import { errorMessage } from "@/domain/errors/errors";
import { write, type Db } from "@/infra/db/client";
import { Decoder } from "@/infra/decoder/process";
import { log } from "@/infra/log";
import { LEASE_MS, dataOf, queue, queueEvents, type JobKind, type Lease } from "@/infra/queue/queue";
import { isOutage } from "../errors/failures";

const POLL_INTERVAL_MS = 1000;
const AFTER_OUTAGE_MS = 10_000;

export interface JobHandler {
  /** Must be idempotent: a job runs again if the process is killed after the work but before the job is marked done. */
  run(job: { subject: string; payload: string | null }, decoder: Decoder): Promise<void>;
  /** The delay before each retry. When they run out, the job is marked as failed. */
  retryAfterSeconds: number[];
  /** Whether an error is permanent, so that retrying is pointless. */
  isFinal?(error: unknown): boolean;
  /**
   * Counts outages as failed attempts. Set it for jobs that call another server, whose connection errors look like a
   * storage outage.
   */
  countsOutages?: boolean;
  /** Runs in the transaction that marks the job as failed. */
  giveUp?(tx: Db, subject: string): Promise<void>;
}

/** Schedules a retry or, after the last attempt, stores the job as failed. */
async function fail(job: Lease, handler: JobHandler, err: unknown): Promise<void> {
  const seconds = handler.isFinal?.(err) ? undefined : handler.retryAfterSeconds[job.failures];
  log().warn({ err, kind: job.kind, retryInSeconds: seconds }, "job failed");
  const data = { ...dataOf(job), failures: job.failures + 1 };
  await write(async (tx) => {
    if (!(await job.end(tx))) return;
    if (seconds !== undefined) return queue.get().add(tx, [data], new Date(Date.now() + seconds * 1000));
    await tx.job.create({
      data: { ...data, hasFailed: true, error: errorMessage(err).slice(0, 500), runAt: new Date() },
    });
    await handler.giveUp?.(tx, job.subject);
  });
}

/** Requeues the job without counting an attempt. */
const requeue = (job: Lease, waitMs: number) =>
  write(async (tx) => (await job.end(tx)) && queue.get().add(tx, [dataOf(job)], new Date(Date.now() + waitMs)));

/** Runs the next due job. Returns false if there is none. */
async function runNextJob(
  kind: JobKind,
  handler: JobHandler,
  decoder: Decoder,
  stopping: AbortSignal,
): Promise<boolean> {
  const job = await queue.get().claim(kind);
  if (!job) return false;
  const renewal = setInterval(() => void job.renew().catch(() => undefined), LEASE_MS / 3);
  try {
    stopping.throwIfAborted();
    await handler.run(job, decoder);
  } catch (err) {
    // A shutdown or an outage does not count as a failed attempt.
    if (stopping.aborted) await requeue(job, 0);
    else if (!handler.countsOutages && isOutage(err)) await requeue(job, AFTER_OUTAGE_MS);
    else await fail(job, handler, err);
    return true;
  } finally {
    clearInterval(renewal);
  }
  await write((tx) => job.end(tx));
  return true;
}

/** Runs jobs of one kind, one at a time, until `stopping` is aborted. */
export async function runJobs(kind: JobKind, handler: JobHandler, stopping: AbortSignal): Promise<void> {
  const decoder = new Decoder();
  stopping.addEventListener("abort", () => decoder.stop());
  while (!stopping.aborted) {
    const ranOne = await runNextJob(kind, handler, decoder, stopping).catch((err: unknown) =>
      log().error({ err }, "the job queue failed"),
    );
    if (ranOne) continue;
    const pollTimer = setTimeout(() => queueEvents().emit("queued"), POLL_INTERVAL_MS);
    await once(queueEvents(), "queued", { signal: stopping }).catch(() => undefined);
    clearTimeout(pollTimer);
  }
  decoder.stop();
}
