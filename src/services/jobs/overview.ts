import type { Actor } from "@/domain/people/actor";
import { requirePermission } from "@/domain/people/permissions";
import { read, write } from "@/infra/db/client";
import { dataOf, queue } from "@/infra/queue/queue";

const MAX_LISTED = 100;

export async function jobOverview(actor: Actor) {
  requirePermission(actor, "manage:jobs");
  const waiting = await queue.get().backlog();
  const failed = await read().job.findMany({
    where: { hasFailed: true },
    orderBy: { runAt: "desc" },
    take: MAX_LISTED,
  });
  return {
    waiting: waiting.count,
    oldest_queued_at: waiting.oldest?.toISOString() ?? null,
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
  requirePermission(actor, "manage:jobs");
  const where = { id, hasFailed: true };
  return write(async (tx) => {
    const jobs = await tx.job.findMany({ where });
    await queue.get().add(
      tx,
      jobs.map((job) => ({ ...dataOf(job), failures: 0, createdAt: new Date() })),
      new Date(),
    );
    return tx.job.deleteMany({ where });
  });
}
