import { statfs } from "node:fs/promises";
import { setTimeout } from "node:timers/promises";
import type { Actor } from "@/domain/people/actor";
import { requirePermission } from "@/domain/people/permissions";
import { read } from "@/infra/db/client";
import { store } from "@/infra/files/store";
import { metrics } from "@/infra/metrics";
import { queue } from "@/infra/queue/queue";
import { settings } from "@/infra/settings";
import { reviewQueue } from "../approvals/review-queue";

const CHECK_TIMEOUT_MS = 4000;

const succeedsInTime = (check: Promise<unknown>) =>
  Promise.race([
    check.then(
      () => true,
      () => false,
    ),
    setTimeout(CHECK_TIMEOUT_MS, false, { ref: false }),
  ]);

export async function readiness(): Promise<{ database: boolean; storage: boolean }> {
  const [database, storage] = await Promise.all([
    succeedsInTime(read().company.findFirstOrThrow()),
    succeedsInTime(store.get().check()),
  ]);
  return { database, storage };
}

const ageOf = (since: Date | null) => (since ? Math.max(0, Date.now() - since.getTime()) / 1000 : 0);

export async function metricsText(actor: Actor): Promise<string> {
  requirePermission(actor, "see:metrics");
  const { registry, up, jobsWaiting, jobsFailed, oldestJob, reviewWaiting, oldestReview, diskFree, diskSize } =
    metrics();
  const ready = await readiness();
  for (const [part, isUp] of Object.entries(ready)) up.set({ part }, Number(isUp));
  for (const [folder, path] of Object.entries({ data: settings().DATA_DIR, receipts: settings().UPLOAD_DIR })) {
    const { bavail = 0, blocks = 0, bsize = 0 } = (await statfs(path).catch(() => undefined)) ?? {};
    diskFree.set({ folder }, bavail * bsize);
    diskSize.set({ folder }, blocks * bsize);
  }
  if (ready.database) {
    const jobs = await queue.get().backlog();
    const review = await reviewQueue(read());
    jobsWaiting.set(jobs.count);
    oldestJob.set(ageOf(jobs.oldest));
    jobsFailed.set(await read().job.count({ where: { hasFailed: true } }));
    reviewWaiting.set(review.count);
    oldestReview.set(ageOf(review.oldest));
  }
  return registry.metrics();
}
