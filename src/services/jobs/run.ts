import { once } from "node:events";
import { errorMessage } from "@/domain/errors/errors";
import { write, type Db } from "@/infra/db/client";
import { Decoder } from "@/infra/decoder/process";
import { log } from "@/infra/log";
import { LEASE_MS, dataOf, queue, queueEvents, type JobKind, type Lease } from "@/infra/queue/queue";
import { isOutage } from "../errors/failures";

const LOOK_EVERY_MS = 1000;
const AFTER_OUTAGE_MS = 10_000;

export interface JobHandler {
  /** May run twice for one job, as after a kill between its work and the job's end. */
  run(job: { subject: string; payload: string | null }, decoder: Decoder): Promise<void>;
  /** The wait before each retry. After the last, the job has failed. */
  retryAfterSeconds: number[];
  /** An error that no retry will mend. */
  isFinal?(error: unknown): boolean;
  /** For work on another server, whose refused connection looks like an outage of the storage. */
  countsOutages?: boolean;
  /** Shares the transaction that marks the job as failed. */
  giveUp?(tx: Db, subject: string): Promise<void>;
}

/** Queues the job again after its wait or, if it has had its last try, keeps it as failed. */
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

/** Back to the queue, with no try used up. */
const putBack = (job: Lease, waitMs: number) =>
  write(async (tx) => (await job.end(tx)) && queue.get().add(tx, [dataOf(job)], new Date(Date.now() + waitMs)));

/** Runs the job that is due next. False if none is. */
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
    // A stop or an outage is no fault of the job's.
    if (stopping.aborted) await putBack(job, 0);
    else if (!handler.countsOutages && isOutage(err)) await putBack(job, AFTER_OUTAGE_MS);
    else await fail(job, handler, err);
    return true;
  } finally {
    clearInterval(renewal);
  }
  await write((tx) => job.end(tx));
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
