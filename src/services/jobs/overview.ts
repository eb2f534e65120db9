import { requireRole, type Actor } from "@/domain/access";
import { read, write } from "@/infra/db/client";

const MOST_LISTED = 100;

export async function jobOverview(actor: Actor) {
  requireRole(actor, "admin");
  const waiting = await read().job.aggregate({ where: { hasFailed: false }, _count: true, _min: { createdAt: true } });
  const failed = await read().job.findMany({
    where: { hasFailed: true },
    orderBy: { runAt: "desc" },
    take: MOST_LISTED,
  });
  return {
    waiting: waiting._count,
    oldest_queued_at: waiting._min.createdAt?.toISOString() ?? null,
    failed_count: await read().job.count({ where: { hasFailed: true } }),
    failed: failed.map(({ id, kind, subject, error, failures, runAt }) => ({
      id,
      kind,
      subject,
      error,
      failures,
      at: runAt.toISOString(),
    })),
  };
}

/** Queues one failed job again, or all of them. */
export async function retryJobs(actor: Actor, id?: number): Promise<{ count: number }> {
  requireRole(actor, "admin");
  const data = { hasFailed: false, failures: 0, runAt: new Date() };
  return write((tx) => tx.job.updateMany({ where: { id, hasFailed: true }, data }));
}
