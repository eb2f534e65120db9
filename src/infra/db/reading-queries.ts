import { problemSchema } from "@/domain/reading/problem";
import { detailsIn } from "@/domain/reading/reading";
import type { Db } from "./client";

/** An expense's files in order, each with all that was read from it. */
export async function filesWithReadings(db: Db, receiptSeq: number) {
  const files = await db.expenseFile.findMany({
    where: { receiptSeq },
    include: { reading: true },
    orderBy: { position: "asc" },
  });
  return files.map(({ reading, ...file }) => ({
    ...file,
    reading: reading && {
      ...reading,
      details: detailsIn(reading.details),
      problem: reading.problem ? problemSchema.parse(JSON.parse(reading.problem)) : null,
    },
  }));
}
