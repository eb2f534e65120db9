import type { Actor } from "@/domain/people/actor";
import { FILE_TYPES } from "@/domain/files/file-types";
import { toDecimal } from "@/domain/money/money";
import { receiveFile } from "@/infra/files/incoming";
import { uploadExpense } from "../expenses/upload";
import { drawReceipt } from "./draw";
import { pick, sampleReceipt, type Random, type SampleReceipt } from "./sample-receipts";

export const MISTAKEN_RECEIPTS = 3;

async function upload(owner: Actor, sample: SampleReceipt, isPdf: boolean, claimed = sample.claim.amount) {
  const { bytes, type } = await drawReceipt(sample, isPdf);
  const { merchant, currency, expenseDate, category, description } = sample.claim;
  const fields = {
    merchant,
    amount: toDecimal(claimed, currency),
    currency,
    expense_date: expenseDate,
    category,
    description,
  };
  const filename = `sample-${sample.number}.${FILE_TYPES[type].extension}`;
  await uploadExpense(owner, { file: { ...(await receiveFile([bytes])), filename, type }, fields });
}

/** Gives the reviewer something to find: one paper that is claimed twice, and a mistyped amount. */
export async function uploadMistakes(employees: Actor[], after: number, today: string, random: Random): Promise<void> {
  const [twice, mistyped] = [sampleReceipt(after + 1, today, random), sampleReceipt(after + 2, today, random)];
  for (const isPdf of [true, false]) await upload(pick(employees, random), twice, isPdf);
  await upload(pick(employees, random), mistyped, false, mistyped.claim.amount + 2000);
}
