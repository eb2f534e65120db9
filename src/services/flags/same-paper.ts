// Finds other photos of an expense's receipts, by their indexed fingerprints.
import { isSamePaper, paperKeys } from "@/domain/reading/same-paper";
import type { Db } from "@/infra/db/client";
import type { ExpenseRow } from "@/infra/db/expense-rows";
import { papersOf, filedUnder, type StoredPaper, type Twin } from "@/infra/db/flag-queries";
import { change, sql, insertRows } from "@/infra/db/sql";

const MAX_CANDIDATES_A_KEY = 50;

const hasReading = ({ files }: ExpenseRow) => files.some(({ reading }) => reading);

const keysOf = (papers: StoredPaper[]) => [...new Set(papers.flatMap(paperKeys))];

export async function saveFingerprints(tx: Db, row: ExpenseRow): Promise<void> {
  const { seq } = row;
  const keys = hasReading(row) ? keysOf(await papersOf(tx, [seq])) : [];
  await change(tx, sql`DELETE FROM "Fingerprint" WHERE "seq" = ${seq}`);
  await insertRows(
    tx,
    "Fingerprint",
    keys.map((key) => ({ key, seq })),
  );
}

/** The comparison is not quite symmetrical, so the newer file always comes first. The very same bytes have a flag of their own. */
const areCopies = (a: StoredPaper, b: StoredPaper) =>
  a.checksum !== b.checksum && (a.fileSeq > b.fileSeq ? isSamePaper(a, b) : isSamePaper(b, a));

export async function withSamePaper(db: Db, row: ExpenseRow): Promise<Twin[]> {
  if (!hasReading(row)) return [];
  const own = await papersOf(db, [row.seq]);
  const candidates = new Set<number>();
  for (const key of keysOf(own))
    for (const { seq } of await filedUnder(db, key, MAX_CANDIDATES_A_KEY)) if (seq !== row.seq) candidates.add(seq);
  const copies = (await papersOf(db, [...candidates])).filter((other) => own.some((paper) => areCopies(paper, other)));
  return [...new Map(copies.map(({ seq, status }) => [seq, { seq, status }])).values()];
}
