// A pay run makes these queries for tens of thousands of expenses.
import type { Db } from "./client";
import { join, rowsOf, sql, unindexed } from "./sql";

/** Those of these expenses that are flagged as a copy of an approved one. */
export async function withApprovedTwin(db: Db, seqs: number[]): Promise<Set<number>> {
  const rows = await rowsOf<{ receiptSeq: number }>(
    db,
    sql`SELECT f."receiptSeq" FROM "Flag" f CROSS JOIN "Receipt" o
      WHERE f."receiptSeq" IN (${join(seqs)}) AND o."seq" = ${unindexed(sql`f."otherSeq"`)} AND ${unindexed(sql`o."status"`)} = 'approved'`,
  );
  return new Set(rows.map(({ receiptSeq }) => receiptSeq));
}

/** For each of these expenses, the latest of these runs that had a line for it. */
export async function latestRunsOf(db: Db, seqs: number[], runSeqs: number[]): Promise<Map<number, number>> {
  if (runSeqs.length === 0) return new Map();
  const rows = await rowsOf<{ receiptSeq: number; runSeq: number }>(
    db,
    sql`SELECT "receiptSeq", MAX("runSeq") AS "runSeq" FROM "PayLine"
      WHERE "receiptSeq" IN (${join(seqs)}) AND ${unindexed(sql`"runSeq"`)} IN (${join(runSeqs)}) GROUP BY "receiptSeq"`,
  );
  return new Map(rows.map(({ receiptSeq, runSeq }) => [receiptSeq, runSeq]));
}

/** For each of these expenses that was approved automatically, a flag that finance can see. It had none at the time. */
export async function lateFlagsOf(db: Db, seqs: number[]): Promise<Map<number, string>> {
  const rows = await rowsOf<{ receiptSeq: number; detail: string }>(
    db,
    sql`SELECT f."receiptSeq", f."detail" FROM "Flag" f CROSS JOIN "Approval" a LEFT JOIN "Receipt" o ON o."seq" = f."otherSeq"
      WHERE f."receiptSeq" IN (${join(seqs)}) AND a."receiptSeq" = f."receiptSeq" AND a."autoAmount" IS NOT NULL
        AND (f."otherSeq" IS NULL OR o."submittedAt" IS NOT NULL) ORDER BY f."id" DESC`,
  );
  return new Map(rows.map(({ receiptSeq, detail }) => [receiptSeq, detail]));
}

/** For each of these expenses that a company card seems to have paid, that flag. Another amount counts where part of it is personal. */
export async function cardPaidAmong(db: Db, seqs: number[]): Promise<Map<number, string>> {
  const rows = await rowsOf<{ receiptSeq: number; detail: string }>(
    db,
    sql`SELECT f."receiptSeq", f."detail" FROM "Flag" f CROSS JOIN "Receipt" r
      WHERE f."kind" IN ('company_card', 'charged') AND f."receiptSeq" IN (${join(seqs)}) AND r."seq" = f."receiptSeq"
        AND (f."code" = 'card_paid' OR (f."code" = 'card_differs' AND r."isSplit"))`,
  );
  return new Map(rows.map(({ receiptSeq, detail }) => [receiptSeq, detail]));
}
