import { setMaxListeners } from "node:events";
import { setTimeout } from "node:timers/promises";
import { log } from "@/infra/log";
import { settings } from "@/infra/settings";
import { queueDigest } from "@/services/approvals/digest";
import { finishStatements } from "@/services/cards/statements";
import { runJobs } from "@/services/jobs/run";
import { fetchMail } from "@/services/mail-in/fetch";
import { pruneRejectedMail } from "@/services/mail-in/records";
import { MAIL_JOB } from "@/services/mail/outbox";
import { finishStagedRuns } from "@/services/pay-runs/stages";
import { finishPeopleImport } from "@/services/people/import-batches";
import { giveUpReading, readReceipt } from "@/services/reading/read-receipt";
import { runRecheck } from "@/services/settle/recheck-job";
import { sweep } from "@/services/system/sweep";

const MINUTE = 60_000;
const RECONNECT_MS = 10_000;

async function repeat(everyMs: number, chore: () => Promise<unknown>, signal: AbortSignal): Promise<void> {
  while (!signal.aborted) {
    await chore().catch((err: unknown) => log().error({ err, chore: chore.name }, "a chore failed"));
    await setTimeout(everyMs, undefined, { signal }).catch(() => undefined);
  }
}

/**
 * Starts `count` receipt readers, each with its own decoder process, and returns a function that stops all workers.
 * Light jobs have their own loops, so that a slow mail server and a backlog of scans never block each other.
 */
export function startWorkers(count: number): () => Promise<unknown> {
  const stop = new AbortController();
  const { signal } = stop;
  setMaxListeners(0, signal);
  const reading = { run: readReceipt, retryAfterSeconds: [2, 10], giveUp: giveUpReading };
  const mailbox = settings().IMAP_URL;
  const jobs = () => [
    ...Array.from({ length: count }, () => runJobs("read", reading, signal)),
    runJobs("mail", MAIL_JOB, signal),
    runJobs("policy", { run: (job) => runRecheck(job, signal), retryAfterSeconds: [10, 60] }, signal),
    repeat(MINUTE, queueDigest, signal),
    repeat(60 * MINUTE, pruneRejectedMail, signal),
    ...(mailbox ? [repeat(RECONNECT_MS, () => fetchMail(mailbox, signal), signal)] : []),
  ];
  // Every process runs the sweep, even with no workers, because partial uploads are on its local disk.
  const workers = [
    repeat(60 * MINUTE, sweep, signal),
    ...[finishStatements, finishPeopleImport, finishStagedRuns].map((chore) => repeat(MINUTE, chore, signal)),
    ...(count > 0 ? jobs() : []),
  ];
  return () => {
    stop.abort();
    return Promise.all(workers);
  };
}
