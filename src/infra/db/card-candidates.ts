// Loads expenses as they are compared with card lines.
import type { CardExpense } from "@/domain/cards/matches";
import { monthsBetween } from "@/domain/dates/calendar";
import { groupBy } from "@/domain/lists/group-by";
import type { CardClaim } from "@/domain/objections/cards";
import type { Db } from "./client";
import { rowsOf, sql, unindexed, raw, join, byIndex, tableOf, type Sql } from "./sql";

export interface Candidate extends CardExpense {
  uploaderKey: string;
  submittedAt: unknown;
  /** One of its lines. */
  lineId: string | null;
}

const candidateRows = (db: Db, index: Sql, condition: Sql) =>
  rowsOf<Candidate>(
    db,
    sql`SELECT r."seq", r."id", r."ownerKey", r."uploaderKey", r."merchant", r."amount", r."currency", r."charged", r."expenseDate",
        r."category", r."status", r."paidBy", r."isSplit", r."submittedAt", (SELECT MIN(m."lineId") FROM "CardMatch" m WHERE m."receiptSeq" = r."seq") AS "lineId"
      FROM "Receipt" r ${index} WHERE ${unindexed(sql`r."kind"`)} = 'receipt' AND ${condition}`,
  );

export const candidatesBySeq = async (db: Db, seqs: number[]) =>
  seqs.length === 0 ? [] : candidateRows(db, raw(""), sql`r."seq" IN (${join(seqs)})`);

export function candidatesBetween(db: Db, ownerKeys: string[], from: string, to: string, amounts?: number[]) {
  const ofAmount = amounts ? sql`AND r."amount" IN (${join([...new Set(amounts)])})` : raw("");
  return candidateRows(
    db,
    byIndex("Receipt_report_idx"),
    sql`r."expenseMonth" IN (${join(monthsBetween(from, to))}) AND r."ownerKey" IN (${join(ownerKeys)}) ${ofAmount}
      AND r."expenseDate" BETWEEN ${from} AND ${to}`,
  ).then((rows) => rows.sort((a, b) => a.seq - b.seq));
}

/** The claims of everyone that have one of these amounts. */
export const claimsWithAmounts = async (db: Db, amounts: number[], from: string, to: string) =>
  amounts.length === 0
    ? []
    : candidateRows(
        db,
        byIndex("Receipt_expenseMonth_amount_seq_idx"),
        sql`r."expenseMonth" IN (${join(monthsBetween(from, to))}) AND r."amount" IN (${join([...new Set(amounts)])})
          AND r."expenseDate" BETWEEN ${from} AND ${to} AND r."paidBy" = 'employee'`,
      );

/** Those of the claims that are flagged for a colleague's card that have one of these amounts. */
export const flaggedWithAmounts = async (db: Db, amounts: number[]) =>
  amounts.length === 0
    ? []
    : candidateRows(
        db,
        raw(""),
        sql`r."seq" IN (SELECT "receiptSeq" FROM "Flag" ${byIndex("Flag_colleague_idx")} WHERE "code" = 'colleague_card')
          AND ${unindexed(sql`r."amount"`)} IN (${join([...new Set(amounts)])})`,
      );

export async function withPapers(db: Db, candidates: Candidate[]): Promise<(Candidate & CardClaim)[]> {
  if (candidates.length === 0) return [];
  const rows = await rowsOf<CardClaim["papers"][number] & { receiptSeq: number }>(
    db,
    sql`SELECT f."receiptSeq", g."merchant", g."expenseDate", g."amount", g."currency"
      FROM ${tableOf(candidates, { seq: "INTEGER" })} c CROSS JOIN "ExpenseFile" f CROSS JOIN "Reading" g
      WHERE f."receiptSeq" = c."seq" AND g."fileSeq" = f."seq"`,
  );
  const papers = groupBy(rows, ({ receiptSeq }) => receiptSeq);
  return candidates.map((one) => Object.assign(one, { papers: papers.get(one.seq) ?? [] }));
}
