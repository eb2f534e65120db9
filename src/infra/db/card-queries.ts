// An import runs these queries for tens of thousands of lines, and every upload runs the first.
import type { Status } from "@/domain/approvals/status";
import type { LineQuery } from "@/domain/cards/card-line";
import type { Purchase } from "@/domain/cards/fit";
import { lastDayOf, monthsBetween } from "@/domain/dates/calendar";
import type { PaidBy } from "@/domain/expenses/lines";
import type { Db } from "./client";
import type { CardLine } from "./generated/client";
import { byIndex, change, firstRow, join, raw, rowsOf, sql, tableOf, unindexed, type Sql } from "./sql";

/** A line with what is needed of its expense. SQLite returns 0 or 1 for a boolean. */
export interface LineRow extends Omit<CardLine, "amount" | "originalAmount" | "isLoose"> {
  amount: number;
  originalAmount: number | null;
  isLoose: boolean | number;
  employeeId: string | null;
  name: string | null;
  receiptId: string | null;
  status: Status | null;
  paidBy: PaidBy | null;
  isSplit: boolean | number | null;
  charged: number | null;
}

export interface Candidate extends Purchase {
  seq: number;
  id: string;
  ownerKey: string;
  uploaderKey: string;
  status: Status;
  paidBy: PaidBy;
  submittedAt: unknown;
  lineId: string | null;
}

/** A line is active while at least one fully imported statement contains it. */
const COUNTS = sql`EXISTS (SELECT 1 FROM "StatementLine" e CROSS JOIN "Statement" s
  WHERE e."lineId" = l."id" AND s."seq" = e."statementSeq" AND s."state" IN ('matching', 'done'))`;

const LINE_COLUMNS = sql`l.*, p."employeeId", p."name", r."id" AS "receiptId", r."status", r."paidBy", r."isSplit", r."charged"`;
const LINE_JOINS = sql`LEFT JOIN "Receipt" r ON r."seq" = l."receiptSeq" LEFT JOIN "Person" p ON p."key" = l."personKey"`;

const lineRows = (db: Db, condition: Sql, end = raw("")) =>
  rowsOf<LineRow>(
    db,
    sql`SELECT ${LINE_COLUMNS} FROM "CardLine" l ${LINE_JOINS} WHERE ${condition} AND ${COUNTS} ${end}`,
  );

export const hasCardLines = async (db: Db, personKey: string, from = "", to = "9999") =>
  Boolean(
    await firstRow(
      db,
      sql`SELECT "date" FROM "CardLine" WHERE "personKey" = ${personKey} AND "date" BETWEEN ${from} AND ${to} LIMIT 1`,
    ),
  );

export const lineById = async (db: Db, id: string) => (await lineRows(db, sql`l."id" = ${id}`))[0];

export const linesById = async (db: Db, ids: string[]) =>
  ids.length === 0 ? [] : lineRows(db, sql`l."id" IN (${join(ids)})`);

export const cardLines = async (db: Db, seqs: number[]) =>
  seqs.length === 0 ? [] : lineRows(db, sql`l."receiptSeq" IN (${join(seqs)})`);

export const linesBetween = (db: Db, personKeys: string[], from: string, to: string) =>
  lineRows(
    db,
    sql`l."personKey" IN (${join(personKeys)}) AND l."date" BETWEEN ${from} AND ${to}`,
    sql`ORDER BY l."personKey", l."date", l."id"`,
  );

/** Part of a statement, whatever its state. */
export const linesOfStatement = (db: Db, statementSeq: number, from: number, count: number) =>
  rowsOf<LineRow & { position: number }>(
    db,
    sql`SELECT ${LINE_COLUMNS}, e."position" FROM "StatementLine" e JOIN "CardLine" l ON l."id" = e."lineId" ${LINE_JOINS}
      WHERE e."statementSeq" = ${statementSeq} AND e."position" >= ${from} ORDER BY e."position" LIMIT ${count}`,
  );

export interface LineFilter extends Omit<LineQuery, "employee_id" | "limit" | "cursor"> {
  personKeys?: string[];
  from?: string;
  to?: string;
}

/** The newest first. */
export function pageOfLines(db: Db, filter: LineFilter, limit: number, after?: Pick<LineRow, "date" | "id">) {
  const {
    personKeys,
    month,
    card,
    unmatched,
    open,
    spent,
    from = month && `${month}-01`,
    to = month && lastDayOf(month),
  } = filter;
  const isUnmatched = sql`${unindexed(sql`l."receiptSeq"`)} IS NULL AND l."setAside" IS NULL`;
  const conditions = [
    sql`l."date" BETWEEN ${from ?? ""} AND ${after?.date ?? to ?? "9999"}`,
    personKeys && sql`l."personKey" IN (${join(personKeys)})`,
    card !== undefined && sql`l."card" = ${card}`,
    unmatched !== undefined && (unmatched ? isUnmatched : sql`NOT (${isUnmatched})`),
    spent && sql`l."amount" > 0`,
    open && sql`(${isUnmatched} OR r."status" IN ('draft', 'rejected'))`,
    after && sql`(l."date", l."id") < (${after.date}, ${after.id})`,
  ].filter((condition) => typeof condition === "object");
  return lineRows(db, join(conditions, " AND "), sql`ORDER BY l."date" DESC, l."id" DESC LIMIT ${limit}`);
}

const candidateRows = (db: Db, index: Sql, condition: Sql) =>
  rowsOf<Candidate>(
    db,
    sql`SELECT r."seq", r."id", r."ownerKey", r."uploaderKey", r."merchant", r."amount", r."currency", r."charged", r."expenseDate",
        r."category", r."status", r."paidBy", r."submittedAt", l."id" AS "lineId"
      FROM "Receipt" r ${index} LEFT JOIN "CardLine" l ON l."receiptSeq" = r."seq" WHERE r."kind" = 'receipt' AND ${condition}`,
  );

export const candidatesBySeq = async (db: Db, seqs: number[]) =>
  seqs.length === 0 ? [] : candidateRows(db, raw(""), sql`r."seq" IN (${join(seqs)})`);

export function candidatesBetween(db: Db, ownerKeys: string[], from: string, to: string) {
  return candidateRows(
    db,
    byIndex("Receipt_report_idx"),
    sql`r."expenseMonth" IN (${join(monthsBetween(from, to))}) AND r."ownerKey" IN (${join(ownerKeys)}) AND r."expenseDate" BETWEEN ${from} AND ${to}`,
  ).then((rows) => rows.sort((a, b) => a.seq - b.seq));
}

export const saveMatches = (tx: Db, matches: { id: string; receiptSeq: number; loose: number }[]) =>
  change(
    tx,
    sql`UPDATE "CardLine" SET "receiptSeq" = m."receiptSeq", "isLoose" = (m."loose" = 1), "setAside" = NULL, "draftBefore" = NULL
      FROM ${tableOf(matches, { id: "TEXT", receiptSeq: "INTEGER", loose: "INTEGER" })} m WHERE "CardLine"."id" = m."id"`,
  );
