import { setTimeout } from "node:timers/promises";
import type { Db } from "@/infra/db/client";
import { UnitOfWork } from "../changes/unit-of-work";
import { writeBetweenRuns } from "../pay-runs/stages";

const REST_MS = 30;

/** A server in another process asks for the write lock only now and then, so each slice leaves it free for a while. */
export async function writeAndRest<Result>(work: (tx: Db, unit: UnitOfWork) => Promise<Result>): Promise<Result> {
  const result = await writeBetweenRuns((unit) => work(unit.tx, unit));
  await setTimeout(REST_MS);
  return result;
}
