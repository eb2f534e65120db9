import { read, write, type Db } from "../db/client";
import { insertRows } from "../db/sql";
import { LEASE_MS, type JobKind, type Queue, type Lease } from "./queue";

const leaseEnd = () => new Date(Date.now() + LEASE_MS);

export const nextDue = (db: Db, kind: JobKind) =>
  db.job.findFirst({
    where: { hasFailed: false, kind, runAt: { lte: new Date() } },
    orderBy: [{ priority: "asc" }, { runAt: "asc" }],
  });

/** Null if the job is gone, not yet due, or held by another worker. */
export async function takeLease(tx: Db, id: number): Promise<Lease | null> {
  const due = await tx.job.findUnique({ where: { id, hasFailed: false, runAt: { lte: new Date() } } });
  if (!due) return null;
  const job = await tx.job.update({ where: { id }, data: { runAt: leaseEnd(), starts: due.starts + 1 } });
  const where = { id, starts: job.starts };
  return {
    ...job,
    renew: async () => void (await write((tx) => tx.job.updateMany({ where, data: { runAt: leaseEnd() } }))),
    end: async (tx) => (await tx.job.deleteMany({ where })).count === 1,
  };
}

/** Jobs are rows of the Job table. On SQLite, workers also take them from there. */
export const tableQueue: Queue = {
  add: (tx, jobs, runAt) =>
    insertRows(
      tx,
      "Job",
      jobs.map((job) => ({ ...job, runAt })),
    ),

  async claim(kind) {
    if (!(await nextDue(read(), kind))) return null; // An idle worker takes no write lock.
    return write(async (tx) => {
      const due = await nextDue(tx, kind);
      return due && takeLease(tx, due.id);
    });
  },

  async backlog() {
    const { _count, _min } = await read().job.aggregate({
      where: { hasFailed: false },
      _count: true,
      _min: { createdAt: true },
    });
    return { count: _count, oldest: _min.createdAt };
  },

  async revise(tx, kind, change) {
    for (const job of await tx.job.findMany({ where: { kind } })) {
      const next = change(job);
      const where = { id: job.id };
      if (!next) await tx.job.delete({ where });
      else if (next !== job) await tx.job.update({ where, data: { payload: next.payload } });
    }
  },

  close: () => Promise.resolve(),
};
