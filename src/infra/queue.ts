import { EventEmitter } from "node:events";
import { afterQueuedWrites, read, write, type Db } from "./db/client";
import type { Job } from "./db/generated/client";
import { shared } from "./shared";

export type JobKind = "read" | "policy" | "mail";

export interface NewJob {
  kind: JobKind;
  /** What it works on, as an admin sees it. */
  subject: string;
  payload?: string;
  priority: keyof typeof PRIORITIES;
}

/** Someone who watches a page goes before a script's backlog. */
const PRIORITIES = { awaited: 0, whenever: 1 };

/** How long a job stays with a worker that has stopped renewing it. */
export const LEASE_MS = 12_000;

/** Emits "queued", so that a worker in this process need not wait for its next look. */
export const queueEvents = () => shared("queue-events", () => new EventEmitter().setMaxListeners(0));

const fromNow = (ms: number) => new Date(Date.now() + ms);

/** Takes the change's own transaction, so the job exists exactly if the change does. */
export async function enqueue(tx: Db, ...jobs: NewJob[]): Promise<void> {
  if (jobs.length === 0) return;
  await tx.job.createMany({
    data: jobs.map((job) => ({ ...job, priority: PRIORITIES[job.priority], runAt: new Date() })),
  });
  void afterQueuedWrites().then(() => queueEvents().emit("queued"));
}

const nextDue = (db: Db, kind: JobKind) =>
  db.job.findFirst({
    where: { hasFailed: false, kind, runAt: { lte: new Date() } },
    orderBy: [{ priority: "asc" }, { runAt: "asc" }],
  });

export async function claimJob(kind: JobKind): Promise<Job | null> {
  if (!(await nextDue(read(), kind))) return null; // An idle worker takes no write lock.
  return write(async (tx) => {
    const job = await nextDue(tx, kind);
    return job && tx.job.update({ where: { id: job.id }, data: { runAt: fromNow(LEASE_MS), starts: job.starts + 1 } });
  });
}

const stillHeld = ({ id, starts }: Job) => ({ id, starts });

/** Renews the lease or, with no delay, hands the job back. */
export async function postponeJob(job: Job, delayMs: number): Promise<void> {
  await write((tx) => tx.job.updateMany({ where: stillHeld(job), data: { runAt: fromNow(delayMs) } }));
}

export async function finishJob(job: Job): Promise<void> {
  await write((tx) => tx.job.deleteMany({ where: stillHeld(job) }));
}

/** Without a delay, the job has failed for good. False if another worker has taken it over. */
export async function failJob(tx: Db, job: Job, error: string, delayMs?: number): Promise<boolean> {
  const data = {
    error: error.slice(0, 500),
    failures: job.failures + 1,
    hasFailed: delayMs === undefined,
    runAt: fromNow(delayMs ?? 0),
  };
  return (await tx.job.updateMany({ where: stillHeld(job), data })).count === 1;
}
