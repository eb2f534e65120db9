// Loads expenses with all that was read from their files, for the rulebook.
import { groupBy } from "@/domain/lists/group-by";
import type { Examined, ExaminedFile } from "@/domain/objections/examined";
import { problemSchema } from "@/domain/reading/problem";
import { detailsIn } from "@/domain/reading/reading";
import { claimOf } from "./claim-columns";
import type { Db } from "./client";
import type { ExpenseRow } from "./expense-rows";
import type { Reading } from "./generated/client";
import { typedLinesOf } from "./line-queries";
import { join, rowsOf, sql } from "./sql";

type Joined = Omit<ExaminedFile, "reading"> & Omit<Reading, "fileSeq"> & { receiptSeq: number; fileSeq: number | null };

const readingIn = ({ merchant, expenseDate, amount, currency, text, pictureHash, ...row }: Joined) => ({
  ...{ merchant, expenseDate, amount, currency, text, pictureHash },
  isTotalCertain: Boolean(row.isTotalCertain),
  details: detailsIn(row.details),
  problem: row.problem ? problemSchema.parse(JSON.parse(row.problem)) : null,
});

async function filesWithTexts(db: Db, seqs: number[]): Promise<Map<number, ExaminedFile[]>> {
  if (seqs.length === 0) return new Map();
  const rows = await rowsOf<Joined>(
    db,
    sql`SELECT f."seq", f."receiptSeq", f."originalFilename", f."storedPath", f."checksum", g.*
      FROM "ExpenseFile" f LEFT JOIN "Reading" g ON g."fileSeq" = f."seq"
      WHERE f."receiptSeq" IN (${join(seqs)}) ORDER BY f."receiptSeq", f."position"`,
  );
  const files = rows.map((row) => {
    const { receiptSeq, seq, originalFilename, storedPath, checksum } = row;
    return {
      receiptSeq,
      seq,
      originalFilename,
      storedPath,
      checksum,
      reading: row.fileSeq === null ? null : readingIn(row),
    };
  });
  return groupBy(files, ({ receiptSeq }) => receiptSeq);
}

type Columns = Omit<ExpenseRow, "files" | "createdAt"> & { createdAt: Date | number };

const asExamined = (row: Columns, files: ExaminedFile[]): Examined =>
  Object.assign(claimOf(row), {
    seq: row.seq,
    ownerKey: row.ownerKey,
    status: row.status,
    createdAt: new Date(row.createdAt),
    files,
  });

/** Returns a function that adds the read texts to any of these rows. It skips the query if nothing has been read. */
export async function examinerOf(db: Db, rows: ExpenseRow[]): Promise<(row: ExpenseRow) => Examined> {
  const read = rows.filter(({ files }) => files.some(({ reading }) => reading));
  const files = await filesWithTexts(
    db,
    read.map(({ seq }) => seq),
  );
  return (row) => asExamined(row, files.get(row.seq) ?? row.files.map((file) => ({ ...file, seq: 0, reading: null })));
}

export async function examinedBySeq(db: Db, seqs: number[]): Promise<Examined[]> {
  if (seqs.length === 0) return [];
  const rows = await rowsOf<Columns>(db, sql`SELECT * FROM "Receipt" WHERE "seq" IN (${join(seqs)}) ORDER BY "seq"`);
  const files = await filesWithTexts(db, seqs);
  const lines = await typedLinesOf(db, rows);
  return rows.map((row) =>
    asExamined(
      Object.assign(row, { isRefund: Boolean(row.isRefund), lines: lines(row.seq) }),
      files.get(row.seq) ?? [],
    ),
  );
}
