import { FILE_TYPES } from "@/domain/files/file-types";
import { toDecimal } from "@/domain/money/money";
import type { Actor } from "@/domain/people/actor";
import { receiveFile } from "@/infra/files/incoming";
import { uploadExpense } from "../expenses/upload";
import { drawReceipt } from "./draw";
import type { SampleReceipt } from "./sample-receipts";

export async function drawnFile(sample: SampleReceipt, isPdf?: boolean) {
  const { bytes, type } = await drawReceipt(sample, isPdf);
  return { ...(await receiveFile([bytes])), filename: `sample-${sample.number}.${FILE_TYPES[type].extension}`, type };
}

export async function uploadSample(owner: Actor, sample: SampleReceipt, more: Record<string, string>, isPdf?: boolean) {
  const { merchant, amount, currency, expenseDate, category, description } = sample.claim;
  const fields = {
    merchant,
    amount: toDecimal(amount, currency),
    currency,
    expense_date: expenseDate,
    category,
    description,
    ...more,
  };
  return (await uploadExpense(owner, { file: await drawnFile(sample, isPdf), fields })).expense;
}
