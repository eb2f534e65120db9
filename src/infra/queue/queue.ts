import { EventEmitter } from "node:events";
import { afterQueuedWrites, type Db } from "../db/client";
import { shared, slot } from "../shared";

export const JOB_KINDS = ["read", "policy", "mail"] as const;
export type JobKind = (typeof JOB_KINDS)[number];

/** Jobs that a user is waiting for run before a script's backlog. */
const PRIORITIES = { awaited: 0, whenever: 1 };

/** How long a job stays with a worker that has stopped renewing it. */
export const LEASE_MS = 12_000;

export interface JobData {
  kind: string;
  /** What it works on, as an admin sees it. */
  subject: string;
  payload: string | null;
  /** Lower runs first. */
  priority: number;
  failures: number;
  createdAt: Date;
}

/** A job that one worker holds. */
export interface Lease extends JobData {
  renew(): Promise<void>;
  /** Takes it off the queue. False if the lease ran out and another worker has the job. */
  end(tx: Db): Promise<boolean>;
}

type Revision = (job: JobData) => JobData | null;

export interface Queue {
  add(tx: Db, jobs: JobData[], runAt: Date): Promise<void>;
  claim(kind: JobKind): Promise<Lease | null>;
  backlog(): Promise<{ count: number; oldest: Date | null }>;
  /** Updates the waiting jobs of a kind. A job for which `change` returns null is removed. */
  revise(tx: Db, kind: JobKind, change: Revision): Promise<void>;
  close(): Promise<void>;
}

export const queue = slot<Queue>("job queue");

/** Emits "queued", so that a worker in this process need not wait for its next poll. */
export const queueEvents = () => shared("queue-events", () => new EventEmitter().setMaxListeners(0));

export interface NewJob {
  kind: JobKind;
  subject: string;
  payload?: string;
  priority: keyof typeof PRIORITIES;
}

export const dataOf = ({ kind, subject, payload, priority, failures, createdAt }: JobData): JobData => ({
  kind,
  subject,
  payload,
  priority,
  failures,
  createdAt,
});

/** Takes the change's own transaction, so the job exists exactly if the change does. */
export async function enqueue(tx: Db, ...jobs: NewJob[]): Promise<void> {
  if (jobs.length === 0) return;
  const createdAt = new Date();
  await queue.get().add(
    tx,
    jobs.map((job) => ({ payload: null, ...job, priority: PRIORITIES[job.priority], failures: 0, createdAt })),
    createdAt,
  );
  void afterQueuedWrites().then(() => queueEvents().emit("queued"));
}
