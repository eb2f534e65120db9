import { setTimeout } from "node:timers/promises";
import { recheckSchema, type Recheck } from "./recheck";
import { finishRecheck } from "./settle";

/** Uploads share a commit with each slice and wait for it, so the slices of a job are far apart. */
const REST_MS = 100;

/** A job with no payload was queued by an earlier release, or by the upgrade from one. */
export function runRecheck({ payload }: { payload: string | null }, stopping?: AbortSignal): Promise<void> {
  const recheck: Recheck = payload ? recheckSchema.parse(JSON.parse(payload)) : { cause: { fact: "upgrade" } };
  return finishRecheck(recheck, () => setTimeout(REST_MS, undefined, { signal: stopping }));
}
