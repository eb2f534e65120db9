import { setTimeout } from "node:timers/promises";
import type { Db } from "@/infra/db/client";
import { writeWhenSettled } from "../pay-runs/stages";

const REST_MS = 30;

/** A server in another process asks for the write lock only now and then, so each slice leaves it free for a while. */
export async function writeAndRest<Result>(work: (tx: Db) => Promise<Result>): Promise<Result> {
  const result = await writeWhenSettled(work);
  await setTimeout(REST_MS);
  return result;
}
