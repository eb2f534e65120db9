// The queue on PostgreSQL. pg-boss 10 cannot renew a lease or tell a backlog's age, so those use its table, and its version is pinned.
import PgBoss from "pg-boss";
import { driver, read, write, type Db } from "../db/client";
import { poolOptions } from "../db/postgres-address";
import { change, rowsOf, sql } from "../db/sql";
import { log } from "../log";
import { JOB_KINDS, LEASE_MS, dataOf, type JobData, type Queue } from "./queue";
import { tableQueue } from "./table";

const NEVER = new Date("2999-01-01");
const BATCH = 2000;

/** pg-boss's jobs as rows of the Job table, for a backup. */
export const WAITING_JOBS = `(SELECT j.*, start_after AS "runAt", 0 AS "starts", NULL AS "error", false AS "hasFailed"
  FROM pgboss.job, jsonb_to_record(data) AS j("kind" text, "subject" text, "payload" text, "priority" int, "failures" int, "createdAt" timestamptz)) jobs`;

const within = (tx: Db): PgBoss.Db => ({
  executeSql: async (text, values: unknown[]) => ({
    rows: await driver().rows(tx, text, values),
  }),
});

/** A restored backup has its waiting jobs in the Job table. */
async function adoptRestored(queue: Queue): Promise<void> {
  const find = (db: Db) => db.job.findMany({ where: { hasFailed: false }, take: BATCH });
  while ((await find(read())).length > 0) {
    await write(async (tx) => {
      const jobs = await find(tx);
      await queue.add(tx, jobs.map(dataOf), new Date());
      await tx.job.deleteMany({ where: { id: { in: jobs.map(({ id }) => id) } } });
    });
  }
}

/** pg-boss takes any error in a fetch for an empty queue. */
export async function fetchOrThrow(boss: PgBoss, kind: string) {
  let fetching: Promise<unknown> | undefined;
  const db: PgBoss.Db = { executeSql: (text, values) => (fetching = boss.getDb().executeSql(text, values)) };
  const jobs = await boss.fetch<JobData>(kind, { includeMetadata: true, db });
  await fetching;
  return jobs;
}

export async function openBossQueue(url: string): Promise<Queue> {
  const boss = new PgBoss({ ...poolOptions(url), max: 2, schedule: false, maintenanceIntervalSeconds: 5 });
  await boss.on("error", (err) => log().warn({ err }, "the job queue failed")).start();
  const known = (await boss.getQueues()).map(({ name }) => name);
  // This takes the write lock, since two instances that create partitions at once can deadlock.
  for (const kind of JOB_KINDS.filter((one) => !known.includes(one))) await write(() => boss.createQueue(kind));

  const queue: Queue = {
    add(tx, jobs, runAt) {
      // Its own retries are for leases that ran out. A job that fails is added again, by the same rules as on SQLite.
      const options = { startAfter: runAt, keepUntil: NEVER, expireInSeconds: LEASE_MS / 1000, retryLimit: 1e9 };
      return boss.insert(
        jobs.map((data) => ({ name: data.kind, data, priority: -data.priority, ...options })),
        { db: within(tx) },
      );
    },

    async claim(kind) {
      const [job] = await fetchOrThrow(boss, kind);
      if (!job) return null;
      const isHeld = sql`name = ${kind} AND id = ${job.id} AND retry_count = ${job.retryCount} AND state = 'active'`;
      return {
        ...job.data,
        createdAt: new Date(job.data.createdAt),
        renew: async () =>
          void (await write((tx) => change(tx, sql`UPDATE pgboss.job SET started_on = now() WHERE ${isHeld}`))),
        end: async (tx) => (await change(tx, sql`DELETE FROM pgboss.job WHERE ${isHeld}`)) === 1,
      };
    },

    async backlog() {
      const query = sql`SELECT count(*) AS "count", min(data ->> 'createdAt') AS "oldest" FROM pgboss.job`;
      const [row] = await rowsOf<{ count: number; oldest: string | null }>(read(), query);
      return { count: row?.count ?? 0, oldest: row?.oldest ? new Date(row.oldest) : null };
    },

    async revise(tx, kind, revision) {
      // Failed jobs are in the table.
      await tableQueue.revise(tx, kind, revision);
      const query = sql`SELECT id::text AS "id", data FROM pgboss.job WHERE name = ${kind}`;
      for (const { id, data } of await rowsOf<{ id: string; data: JobData }>(tx, query)) {
        const [next, isIt] = [revision(data), sql`name = ${kind} AND id = ${id}`];
        if (!next) await change(tx, sql`DELETE FROM pgboss.job WHERE ${isIt}`);
        else if (next !== data)
          await change(tx, sql`UPDATE pgboss.job SET data = ${JSON.stringify(next)}::jsonb WHERE ${isIt}`);
      }
    },

    close: () => boss.stop({ graceful: false }),
  };
  await adoptRestored(queue);
  return queue;
}
