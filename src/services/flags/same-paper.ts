import { isSamePaper, paperKeys } from "@/domain/reading/same-paper";
import type { Db } from "@/infra/db/client";
import { replaceTwinFlags } from "./twins";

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

const papersOf = async (tx: Db, seqs: number[]) =>
  (await tx.expenseFile.findMany({ where: { receiptSeq: { in: seqs } }, include: { reading: true } })).flatMap(
    ({ reading, receiptSeq, checksum }) =>
      reading?.pictureHash ? [{ ...reading, pictureHash: reading.pictureHash, receiptSeq, checksum }] : [],
  );

/** Files an expense under the keys of its papers, and flags it with other expenses that have a picture of one of them. */
export async function flagSamePaper(tx: Db, seq: number): Promise<void> {
  const own = await papersOf(tx, [seq]);
  const keys = [...new Set(own.flatMap(paperKeys))];
  await tx.fingerprint.deleteMany({ where: { seq } });

  // The very same bytes have a flag of their own.
  const copies = (await papersOf(tx, await candidatesOf(tx, keys))).filter((other) =>
    own.some((paper) => paper.checksum !== other.checksum && isSamePaper(paper, other)),
  );
  const where = { seq: { in: copies.map(({ receiptSeq }) => receiptSeq) } };
  await replaceTwinFlags(
    tx,
    seq,
    "same_paper",
    await tx.receipt.findMany({ where, select: { seq: true, status: true } }),
  );
  await tx.fingerprint.createMany({ data: keys.map((key) => ({ key, seq })) });
}
