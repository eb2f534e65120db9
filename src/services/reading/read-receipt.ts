import { utcDay } from "@/domain/dates/calendar";
import { read, write, type Db } from "@/infra/db/client";
import type { Decoder } from "@/infra/decoder/process";
import { preparePreviews, sourceOf } from "../files/preview";
import { saveProblem, saveReading } from "./save-reading";

/** Null for a draft that has been deleted meanwhile. */
const find = (db: Db, id: string) => db.receipt.findUnique({ where: { id } });

/** The job after each upload. A file at fault ends it; a decoder at fault throws, so that it is tried again. */
export async function readReceipt({ subject: id }: { subject: string }, decoder: Decoder): Promise<void> {
  const uploaded = await find(read(), id);
  if (!uploaded) return;
  const file = await sourceOf(uploaded);
  const answer = await decoder.run("read", { file, today: utcDay(uploaded.createdAt) });
  if ("error" in answer) throw new Error(answer.error);

  const isKept = await write(async (tx) => {
    // The row is fetched again, since a person may have typed while the file was being read.
    const row = await find(tx, id);
    if (!row) return false;
    if ("unreadable" in answer) await saveProblem(tx, row, answer.unreadable);
    else await saveReading(tx, row, answer.result.reading, answer.result.pictureHash);
    return true;
  });
  if (isKept && "result" in answer) await preparePreviews(uploaded, file, decoder);
}

export async function giveUpReading(tx: Db, id: string): Promise<void> {
  const row = await find(tx, id);
  if (row) await saveProblem(tx, row, "This file could not be read.");
}
