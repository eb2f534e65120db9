import { groupBy } from "@/domain/lists/group-by";
import { detailsIn, type Details } from "@/domain/reading/reading";
import type { Db } from "./client";
import type { ExpenseFile, Reading, ReceivedMail } from "./generated/client";
import { join, rowsOf, sql } from "./sql";

type Summary = Pick<
  Reading,
  "problem" | "merchant" | "expenseDate" | "amount" | "currency" | "isTotalCertain" | "totalRegion" | "details"
>;

export type NewFile = Omit<ExpenseFile, "seq" | "receiptSeq" | "position">;

export interface FileRow extends NewFile {
  position: number;
  mail: Pick<ReceivedMail, "sender" | "subject" | "personKey"> | null;
  /** Its text is left out, since lists do not need it. */
  reading: (Omit<Summary, "details"> & { details: Details }) | null;
}

type Joined = Omit<ExpenseFile, "seq"> &
  Summary & { fileSeq: number | null; sender: string | null; subject: string; personKey: string | null };

const nested = (row: Joined): FileRow => ({
  id: row.id,
  position: row.position,
  originalFilename: row.originalFilename,
  storedPath: row.storedPath,
  contentType: row.contentType,
  fileSize: row.fileSize,
  checksum: row.checksum,
  mailDigest: row.mailDigest,
  mail: row.sender === null ? null : { sender: row.sender, subject: row.subject, personKey: row.personKey },
  reading:
    row.fileSeq === null
      ? null
      : {
          problem: row.problem,
          merchant: row.merchant,
          expenseDate: row.expenseDate,
          amount: row.amount,
          currency: row.currency,
          isTotalCertain: Boolean(row.isTotalCertain),
          totalRegion: row.totalRegion,
          details: detailsIn(row.details),
        },
});

/** The text that was read from each of these expenses' files, by the file's id. */
export async function readTextsOf(db: Db, expenses: { seq: number; files: FileRow[] }[]): Promise<Map<string, string>> {
  const seqs = expenses.filter(({ files }) => files.some(({ reading }) => reading)).map(({ seq }) => seq);
  if (seqs.length === 0) return new Map();
  const rows = await rowsOf<{ id: string; text: string }>(
    db,
    sql`SELECT f."id", g."text" FROM "ExpenseFile" f JOIN "Reading" g ON g."fileSeq" = f."seq" WHERE f."receiptSeq" IN (${join(seqs)})`,
  );
  return new Map(rows.map(({ id, text }) => [id, text]));
}

/** Returns a lookup of each expense's files, in order. */
export async function filesOf(db: Db, seqs: number[]): Promise<(seq: number) => FileRow[]> {
  const rows = await rowsOf<Joined>(
    db,
    sql`SELECT f."id", f."receiptSeq", f."position", f."originalFilename", f."storedPath", f."contentType", f."fileSize", f."checksum",
        f."mailDigest", m."sender", m."subject", m."personKey",
        g."fileSeq", g."problem", g."merchant", g."expenseDate", g."amount", g."currency", g."isTotalCertain", g."totalRegion", g."details"
      FROM "ExpenseFile" f LEFT JOIN "Reading" g ON g."fileSeq" = f."seq"
        LEFT JOIN "ReceivedMail" m ON m."digest" = f."mailDigest"
      WHERE f."receiptSeq" IN (${join(seqs)}) ORDER BY f."receiptSeq", f."position"`,
  );
  const files = groupBy(rows, ({ receiptSeq }) => receiptSeq);
  return (seq) => files.get(seq)?.map(nested) ?? [];
}
