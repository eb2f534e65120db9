import { isSamePaper, paperKeys, type Paper } from "@/domain/reading/same-paper";
import type { Db } from "@/infra/db/client";
import type { Receipt } from "@/infra/db/generated/client";
import { otherThan, replaceTwinFlags } from "./twins";

const MAX_CANDIDATES_A_KEY = 50;

async function candidatesOf(tx: Db, keys: string[]): Promise<number[]> {
  const found = new Set<number>();
  for (const key of keys) {
    const rows = await tx.fingerprint.findMany({
      where: { key },
      orderBy: { seq: "desc" },
      take: MAX_CANDIDATES_A_KEY,
    });
    for (const { seq } of rows) found.add(seq);
  }
  return [...found];
}

/** Files an expense under its paper's keys, and flags it with the other pictures of that paper. */
export async function flagSamePaper(tx: Db, row: Receipt, paper: Paper): Promise<void> {
  const { seq } = row;
  const keys = [...new Set(paperKeys(paper))];
  // The job may run twice.
  await tx.fingerprint.deleteMany({ where: { seq } });

  const candidates = await tx.receipt.findMany({
    // The very same bytes have a flag of their own.
    where: { seq: { in: await candidatesOf(tx, keys) }, checksum: { not: row.checksum }, ...otherThan(row) },
    select: { seq: true, status: true, reading: true },
  });
  const twins = candidates.filter(
    ({ reading }) => reading?.pictureHash && isSamePaper(paper, { ...reading, pictureHash: reading.pictureHash }),
  );
  await replaceTwinFlags(tx, seq, "duplicate_image", twins);
  await tx.fingerprint.createMany({ data: keys.map((key) => ({ key, seq })) });
}
