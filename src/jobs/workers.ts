import { setMaxListeners } from "node:events";
import { runJobs, type JobHandlers } from "@/services/jobs/run";
import { giveUpReading, readReceipt } from "@/services/reading/read-receipt";

export const HANDLERS: JobHandlers = {
  read: { run: readReceipt, retryAfterSeconds: [2, 10], giveUp: giveUpReading },
};

/** Starts that many workers, each with a decoder process of its own. Gives the function that stops them. */
export function startWorkers(count: number): () => Promise<unknown> {
  const stop = new AbortController();
  setMaxListeners(0, stop.signal);
  const workers = Array.from({ length: count }, () => runJobs(HANDLERS, stop.signal));
  return () => {
    stop.abort();
    return Promise.all(workers);
  };
}
