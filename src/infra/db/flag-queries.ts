import type { Status } from "@/domain/approvals/status";
import { groupBy } from "@/domain/lists/group-by";
import type { Involved } from "@/domain/people/permissions";
import type { Db } from "./client";
import type { Flag, Receipt } from "./generated/client";
import { join, rowsOf, sql, unindexed } from "./sql";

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
    sql`SELECT f."id" AS "flagId", f."receiptSeq", f."kind", f."code", f."detail", f."review", f."otherSeq",
        o."id", o."ownerKey", o."uploaderKey", o."status", o."submittedAt", p."managerKey",
        a."waitingKey", a."firstKey", a."firstBy", a."secondKey", a."secondBy", a."assistantKey"
      FROM "Flag" f LEFT JOIN "Receipt" o ON o."seq" = f."otherSeq"
        LEFT JOIN "Person" p ON p."key" = o."ownerKey" LEFT JOIN "Approval" a ON a."receiptSeq" = o."seq"
      WHERE f."receiptSeq" IN (${join(seqs)}) ORDER BY f."id"`,
  );
  const flags = groupBy(rows, ({ receiptSeq }) => receiptSeq);
  return (seq) =>
    flags.get(seq)?.map(({ flagId: id, receiptSeq, kind, code, detail, review, otherSeq, ...other }) => ({
      ...{ id, receiptSeq, kind, code, detail, review, otherSeq },
      other: other.id ? { ...other, approval: other } : null,
    })) ?? [];
}

export const storedFlagsOf = async (db: Db, seqs: number[]) =>
  seqs.length === 0 ? [] : rowsOf<Flag>(db, sql`SELECT * FROM "Flag" WHERE "receiptSeq" IN (${join(seqs)})`);

export type TwinFlag = Flag & { otherSeq: number; status: Status };

/** The flags of these expenses that name another, each with that one's status. */
export const twinFlagsOf = (db: Db, seqs: number[]) =>
  rowsOf<TwinFlag>(
    db,
    sql`SELECT f.*, o."status" FROM "Flag" f CROSS JOIN "Receipt" o
      WHERE f."receiptSeq" IN (${join(seqs)}) AND o."seq" = ${unindexed(sql`f."otherSeq"`)}`,
  );

export const flagsNaming = (db: Db, seqs: number[]) =>
  rowsOf<Pick<Flag, "receiptSeq">>(db, sql`SELECT "receiptSeq" FROM "Flag" WHERE "otherSeq" IN (${join(seqs)})`);

/** For a query that has "Flag" as `f`. */
export const IS_OPEN = sql`COALESCE(f."review", 'seen') = 'seen'`;

export const hasTwins = ({ flags }: { flags: Flag[] }) => flags.some(({ otherSeq }) => otherSeq !== null);
