// Every upload makes these queries. They are raw SQL, because Prisma would more than double its time.
import type { Status } from "@/domain/approvals/status";
import { groupBy } from "@/domain/lists/group-by";
import type { Involved } from "@/domain/people/permissions";
import type { Paper } from "@/domain/reading/same-paper";
import type { Db } from "./client";
import type { NewFile } from "./file-queries";
import type { Flag, Receipt } from "./generated/client";
import { join, raw, rowsOf, sql, unindexed, tableOf } from "./sql";

// SQLite plans a statement again each time if its limit, or a value that a partial index may hold, is a parameter.
const MAX_TWINS = raw("200");

type Named = Pick<Receipt, "id" | "ownerKey" | "uploaderKey" | "status"> & {
  submittedAt: unknown;
  managerKey: string | null;
};

/** Each flag includes the columns needed to check access to the expense that it names. */
export type FlagRow = Flag & { other: (Named & { approval: Involved }) | null };

/** Returns a lookup of each expense's flags. */
export async function flagsOf(db: Db, seqs: number[]): Promise<(seq: number) => FlagRow[]> {
  const rows = await rowsOf<Omit<Flag, "id"> & { flagId: number } & Named & Involved>(
    db,
    sql`SELECT f."id" AS "flagId", f."receiptSeq", f."kind", f."code", f."detail", f."otherSeq",
        o."id", o."ownerKey", o."uploaderKey", o."status", o."submittedAt", p."managerKey",
        a."waitingKey", a."firstKey", a."firstBy", a."secondKey", a."secondBy", a."assistantKey"
      FROM "Flag" f LEFT JOIN "Receipt" o ON o."seq" = f."otherSeq"
        LEFT JOIN "Person" p ON p."key" = o."ownerKey" LEFT JOIN "Approval" a ON a."receiptSeq" = o."seq"
      WHERE f."receiptSeq" IN (${join(seqs)}) ORDER BY f."id"`,
  );
  const flags = groupBy(rows, ({ receiptSeq }) => receiptSeq);
  return (seq) =>
    flags.get(seq)?.map(({ flagId: id, receiptSeq, kind, code, detail, otherSeq, ...other }) => ({
      ...{ id, receiptSeq, kind, code, detail, otherSeq },
      other: other.id ? { ...other, approval: other } : null,
    })) ?? [];
}

export interface Twin {
  seq: number;
  status: Status;
}

export type TwinFlag = Pick<Flag, "id" | "receiptSeq"> & Twin;

/** The flags of one kind on these expenses, each with the twin that it names. */
export const twinFlagsOf = (db: Db, kind: string, seqs: number[]) =>
  rowsOf<TwinFlag>(
    db,
    sql`SELECT f."id", f."receiptSeq", o."seq", o."status" FROM "Flag" f CROSS JOIN "Receipt" o
      WHERE f."receiptSeq" IN (${join(seqs)}) AND ${unindexed(sql`f."kind"`)} = ${kind} AND o."seq" = ${unindexed(sql`f."otherSeq"`)}`,
  );

export const flagsNaming = (db: Db, seqs: number[]) =>
  rowsOf<Pick<Flag, "receiptSeq" | "kind">>(
    db,
    sql`SELECT "receiptSeq", "kind" FROM "Flag" WHERE "otherSeq" IN (${join(seqs)})`,
  );

interface Compared {
  seq: number;
  files: Pick<NewFile, "checksum" | "storedPath">[];
}

// Files are told apart by their paths, because the rows of a large demo share files and are not copies.
const pathsOf = ({ files }: Compared) => join(files.map(({ storedPath }) => storedPath));

export async function withSameFile(db: Db, row: Compared, status?: Status): Promise<Twin[]> {
  if (row.files.length === 0) return [];
  const holders = await rowsOf<{ seq: number }>(
    db,
    sql`SELECT "receiptSeq" AS "seq" FROM "ExpenseFile"
      WHERE "checksum" IN (${join(row.files.map(({ checksum }) => checksum))}) AND "storedPath" NOT IN (${pathsOf(row)})`,
  );
  if (holders.length === 0) return [];
  // In one query with a limit, PostgreSQL may read all expenses in order, hoping to fill the limit early.
  return rowsOf<Twin>(
    db,
    sql`SELECT r."seq", r."status" FROM ${tableOf(
      [...new Set(holders.map(({ seq }) => seq))].map((seq) => ({ seq })),
      { seq: "INTEGER" },
    )} h CROSS JOIN "Receipt" r
      WHERE r."seq" = h."seq" ${status ? sql`AND ${unindexed(sql`r."status"`)} = ${status}` : raw("")} ORDER BY h."seq" LIMIT ${MAX_TWINS}`,
  );
}

export function withSameAmountAndDay(
  db: Db,
  row: Compared & Pick<Receipt, "expenseMonth" | "expenseDate" | "currency"> & { amount: number },
) {
  const isOther =
    row.files.length === 0
      ? sql`r."seq" <> ${row.seq}`
      : sql`NOT EXISTS (SELECT 1 FROM "ExpenseFile" f WHERE f."receiptSeq" = r."seq" AND f."storedPath" IN (${pathsOf(row)}))`;
  return rowsOf<Twin & { merchantKey: string }>(
    db,
    sql`SELECT r."seq", r."status", r."merchantKey" FROM "Receipt" r
      WHERE r."expenseMonth" = ${row.expenseMonth} AND r."amount" = ${row.amount} AND ${unindexed(sql`r."expenseDate"`)} = ${row.expenseDate}
        AND ${unindexed(sql`r."currency"`)} = ${row.currency} AND r."kind" = 'receipt' AND ${isOther} ORDER BY r."seq" LIMIT ${MAX_TWINS}`,
  );
}

export type StoredPaper = Paper & Twin & { fileSeq: number; checksum: string };

/** The files of these expenses that have been read and have a picture. */
export const papersOf = async (db: Db, seqs: number[]) =>
  seqs.length === 0
    ? []
    : rowsOf<StoredPaper>(
        db,
        sql`SELECT r."seq", r."status", f."checksum", g."fileSeq", g."text", g."expenseDate", g."amount", g."pictureHash"
          FROM "Receipt" r JOIN "ExpenseFile" f ON f."receiptSeq" = r."seq" JOIN "Reading" g ON g."fileSeq" = f."seq"
          WHERE r."seq" IN (${join(seqs)}) AND g."pictureHash" IS NOT NULL`,
      );

/** The newest expenses with a fingerprint. */
export const filedUnder = (db: Db, key: string, limit: number) =>
  rowsOf<{ seq: number }>(
    db,
    sql`SELECT "seq" FROM "Fingerprint" WHERE "key" = ${key} ORDER BY "seq" DESC LIMIT ${limit}`,
  );
