import { utcDay } from "@/domain/dates/calendar";
import { merchantKey } from "@/domain/expenses/merchant";
import type { Problem } from "@/domain/reading/problem";
import { read, write, type Db } from "@/infra/db/client";
import type { Prisma } from "@/infra/db/generated/client";
import type { Decoder } from "@/infra/decoder/process";
import type { TaskResult } from "@/infra/decoder/tasks";
import { saveReading } from "../changes/change-expense";
import { preparePreviews, sourceOf } from "../files/preview";
import { inUnitOfWork } from "../settle/settle";

/** This is enough for any receipt, and it bounds what a long document adds to the search index. */
const MAX_CHARACTERS = 20_000;

type Columns = Omit<Prisma.ReadingCreateManyInput, "fileSeq">;

function columnsOf({ reading, pictureHash }: TaskResult<"read">): Columns {
  const merchant = reading.merchant?.slice(0, 200) ?? null;
  return {
    ...reading,
    merchant,
    merchantKey: merchant && merchantKey(merchant),
    text: reading.text.slice(0, MAX_CHARACTERS),
    totalRegion: reading.totalRegion && JSON.stringify(reading.totalRegion),
    details: JSON.stringify(reading.details),
    pictureHash,
    problem: null,
  };
}

const failedWith = (problem: Problem = { code: "failed" }): Columns => ({ problem: JSON.stringify(problem) });

/**
 * Reloads the file, because its expense may have been edited, joined or deleted during OCR. Returns false if the file
 * is gone.
 */
async function saveIfFileExists(tx: Db, fileId: string, columns: Columns): Promise<boolean> {
  const file = await tx.expenseFile.findUnique({ where: { id: fileId } });
  if (file) await inUnitOfWork(tx, (unit) => saveReading(unit, file, columns));
  return file !== null;
}

/**
 * The job for each new file. An unreadable file is recorded as such; a decoder failure throws, so the job is retried.
 */
export async function readReceipt({ subject: id }: { subject: string }, decoder: Decoder): Promise<void> {
  const original = await read().expenseFile.findUnique({ where: { id } });
  if (!original) return;
  const file = await sourceOf(original);
  const answer = await decoder.run("read", { file, today: utcDay(await uploadedAt(original)) });
  if ("error" in answer) throw new Error(answer.error);

  const columns = "result" in answer ? columnsOf(answer.result) : failedWith(answer.problem);
  const isSaved = await write((tx) => saveIfFileExists(tx, id, columns));
  if (isSaved && "result" in answer) await preparePreviews(original, file, decoder);
}

/** An expense's first upload shares its id and creation time. A file that was added later uses the current time. */
const uploadedAt = async ({ id }: { id: string }) =>
  (await read().receipt.findUnique({ where: { id }, select: { createdAt: true } }))?.createdAt ?? new Date();

export const giveUpReading = async (tx: Db, id: string) => void (await saveIfFileExists(tx, id, failedWith()));
