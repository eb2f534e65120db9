import { setTimeout } from "node:timers/promises";
import type { Db } from "@/infra/db/client";
import type { UnitOfWork } from "../changes/unit-of-work";
import { writeBetweenRuns } from "../pay-runs/stages";

const PAUSE_MS = 30;

/** Pauses after each write: a server in another process only polls for the write lock, and could otherwise starve. */
export async function writeThenPause<Result>(work: (tx: Db, unit: UnitOfWork) => Promise<Result>): Promise<Result> {
  const result = await writeBetweenRuns((unit) => work(unit.tx, unit));
  await setTimeout(PAUSE_MS);
  return result;
}
