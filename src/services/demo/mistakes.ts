import { toDecimal } from "@/domain/money/money";
import type { Actor } from "@/domain/people/actor";
import { pick, sampleReceipt, type Random } from "./sample-receipts";
import { uploadSample } from "./upload-sample";

export const MISTAKEN_RECEIPTS = 3;

/** Gives the reviewer something to find: one receipt that is claimed twice, and a mistyped amount. */
export async function uploadMistakes(employees: Actor[], after: number, today: string, random: Random): Promise<void> {
  const twice = sampleReceipt(after + 1, today, random);
  const mistyped = sampleReceipt(after + 2, today, random);
  for (const isPdf of [true, false]) await uploadSample(pick(employees, random), twice, {}, isPdf);
  const amount = toDecimal(mistyped.claim.amount + 2000, mistyped.claim.currency);
  await uploadSample(pick(employees, random), mistyped, { amount }, false);
}
