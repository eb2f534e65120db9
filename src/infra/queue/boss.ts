// On PostgreSQL, pg-boss hands jobs to the workers, and hands them out again if a worker dies. It holds only their ids.
// Their data stays in the Job table, since a backup, an erasure and a rotation have to read it, and pg-boss has no call for that.
import { setTimeout } from "node:timers/promises";
import PgBoss from "pg-boss";
import { driver, read, write, type Db } from "../db/client";
import { poolOptions } from "../db/postgres-address";
import { insertRows } from "../db/sql";
import { log } from "../log";
import { JOB_KINDS, LEASE_MS, dataOf, type JobData, type JobKind, type Lease, type Queue } from "./queue";
import { takeLease, tableQueue, nextDue } from "./table";

const NEVER = new Date("2999-01-01");
const BATCH = 2000;

const queueName = (kind: string) => `${kind}-ids`;

/** The id is deterministic, so adding a job twice has no effect. */
const uuidOf = (id: number) => `00000000-0000-4000-8000-${id.toString(16).padStart(12, "0")}`;

const within = (tx: Db): PgBoss.Db => ({
  executeSql: async (text, values: unknown[]) => ({ rows: await driver().rows(tx, text, values) }),
});

/** pg-boss takes any error in a fetch for an empty queue. */
export async function fetchOrThrow<Data>(boss: PgBoss, db: PgBoss.Db, name: string, options?: PgBoss.FetchOptions) {
  let fetching: Promise<unknown> | undefined;
  const watched: PgBoss.Db = { executeSql: (text, values) => (fetching = db.executeSql(text, values)) };
  const jobs = await boss.fetch<Data>(name, { ...options, includeMetadata: true, db: watched });
  await fetching;
  return jobs;
}

/** Earlier releases kept each job's data in pg-boss, in a queue with the name of its kind. */
async function adoptEarlierJobs(boss: PgBoss, kind: JobKind): Promise<void> {
  // A job that was running at the upgrade can be fetched once its lease has run out.
  for (const deadline = Date.now() + 2 * LEASE_MS; (await boss.getQueueSize(kind, { before: "completed" })) > 0;) {
    if (Date.now() > deadline) throw new Error("An earlier release is still running jobs. Stop it first.");
    await boss.expire();
    const count = await write(async (tx) => {
      const db = within(tx);
      const jobs = await fetchOrThrow<JobData>(boss, db, kind, { batchSize: BATCH, ignoreStartAfter: true });
      const rows = jobs.map(({ data, startAfter }) => ({ ...dataOf(data), runAt: startAfter }));
      await insertRows(tx, "Job", rows);
      if (jobs.length > 0)
        await boss.deleteJob(
          kind,
          jobs.map(({ id }) => id),
          { db },
        );
      return jobs.length;
    });
    if (count === 0) await setTimeout(500);
  }
  await write(() => boss.deleteQueue(kind));
}

export async function openBossQueue(url: string): Promise<Queue> {
  const boss = new PgBoss({ ...poolOptions(url), max: 2, schedule: false, maintenanceIntervalSeconds: 5 });
  await boss.on("error", (err) => log().warn({ err }, "the job queue failed")).start();
  const known = (await boss.getQueues()).map(({ name }) => name);
  for (const kind of JOB_KINDS) {
    if (known.includes(kind)) await adoptEarlierJobs(boss, kind);
    // This takes the write lock, since two instances that create partitions at once can deadlock.
    if (!known.includes(queueName(kind))) await write(() => boss.createQueue(queueName(kind)));
  }

  // Writes take turns, so ids are committed in order. Starting from 0 covers a restored backup too.
  const lastAnnounced = new Map<JobKind, number>();
  async function announceNewJobs(kind: JobKind): Promise<void> {
    for (let count = BATCH; count === BATCH;) {
      const jobs = await read().job.findMany({
        where: { kind, hasFailed: false, id: { gt: lastAnnounced.get(kind) } },
        select: { id: true, priority: true, runAt: true },
        orderBy: { id: "asc" },
        take: BATCH,
      });
      const last = jobs.at(-1);
      if (!last) return;
      // Its own retries are for leases that ran out. A job that fails is added again, by the same rules as on SQLite.
      const options = { name: queueName(kind), keepUntil: NEVER, expireInSeconds: LEASE_MS / 1000, retryLimit: 1e9 };
      await boss.insert(
        jobs.map(({ id, priority, runAt }) => ({
          ...options,
          id: uuidOf(id),
          data: { id },
          priority: -priority,
          startAfter: runAt,
        })),
      );
      lastAnnounced.set(kind, last.id);
      count = jobs.length;
    }
  }

  /** If the job is still running elsewhere, its id is left to expire and is fetched again later. */
  async function claimNext(tx: Db, name: string): Promise<Lease | null> {
    for (;;) {
      const [fetched] = await fetchOrThrow<{ id: number }>(boss, within(tx), name);
      if (!fetched) return null;
      const remove = (db: Db) => boss.deleteJob(name, fetched.id, { db: within(db) });
      const lease = await takeLease(tx, fetched.data.id);
      if (lease) return { ...lease, end: async (db) => (await lease.end(db)) && remove(db).then(() => true) };
      if ((await tx.job.count({ where: { id: fetched.data.id } })) === 0) await remove(tx);
    }
  }

  return {
    ...tableQueue,
    async claim(kind) {
      if (!(await nextDue(read(), kind))) return null; // An idle worker takes no write lock.
      await announceNewJobs(kind);
      return write((tx) => claimNext(tx, queueName(kind)));
    },
    close: () => boss.stop({ graceful: false }),
  };
}
