// An import runs these queries for tens of thousands of lines, and every upload runs the first.
import type { LineQuery } from "@/domain/cards/card-line";
import { NEAR_GAP, type CardExpense } from "@/domain/cards/matches";
import { lastDayOf } from "@/domain/dates/calendar";
import type { Db } from "./client";
import type { CardLine } from "./generated/client";
import { byIndex, change, firstRow, join, raw, rowsOf, sql, tableOf, unindexed, type Sql } from "./sql";

/** SQLite returns 0 or 1 for a boolean. */
interface MatchedExpense extends CardExpense {
  position: number;
  isLoose: boolean | number;
  draftBefore: string | null;
}

export interface LineRow extends Omit<CardLine, "amount" | "originalAmount" | "gap"> {
  amount: number;
  originalAmount: number | null;
  gap: number;
  employeeId: string | null;
  name: string | null;
  expenses: MatchedExpense[];
}

/** A line is active while at least one fully imported statement contains it. */
const COUNTS = sql`EXISTS (SELECT 1 FROM "StatementLine" e CROSS JOIN "Statement" s
  WHERE e."lineId" = l."id" AND s."seq" = e."statementSeq" AND s."state" IN ('matching', 'done'))`;

type Joined = Omit<LineRow, "expenses"> &
  Omit<MatchedExpense, "seq" | "id" | "amount" | "currency" | "position"> & {
    seq: number | null;
    place: number;
    receiptId: string;
    claimed: number;
    claimedIn: string;
  };

/** `lines` selects from "CardLine". `order` has to keep the rows of one line together. */
async function withExpenses<More>(db: Db, lines: Sql, order: Sql): Promise<(LineRow & More)[]> {
  const rows = await rowsOf<Joined & More>(
    db,
    sql`SELECT l.*, p."employeeId", p."name", m."position" AS "place", m."isLoose", m."draftBefore", r."seq", r."id" AS "receiptId", r."ownerKey", r."status",
        r."paidBy", r."isSplit", r."merchant", r."amount" AS "claimed", r."currency" AS "claimedIn", r."charged", r."expenseDate", r."category"
      FROM (${lines}) l LEFT JOIN "Person" p ON p."key" = l."personKey"
        LEFT JOIN "CardMatch" m ON m."lineId" = l."id" LEFT JOIN "Receipt" r ON r."seq" = m."receiptSeq"
      ORDER BY ${order}, m."position"`,
  );
  const byId = new Map<string, LineRow & More>();
  for (const row of rows) {
    const line = byId.get(row.id) ?? Object.assign(row, { expenses: [] as MatchedExpense[] });
    byId.set(row.id, line);
    const {
      seq,
      receiptId: id,
      claimed: amount,
      claimedIn: currency,
      ownerKey,
      status,
      paidBy,
      isSplit,
      merchant,
      charged,
      expenseDate,
      category,
      isLoose,
      draftBefore,
    } = row;
    if (seq !== null)
      line.expenses.push({
        seq,
        id,
        amount,
        currency,
        ownerKey,
        status,
        paidBy,
        isSplit,
        merchant,
        charged,
        expenseDate,
        category,
        isLoose,
        draftBefore,
        position: row.place,
      });
  }
  return [...byId.values()];
}

const activeLines = (condition: Sql) => sql`SELECT l.* FROM "CardLine" l WHERE ${condition} AND ${COUNTS}`;

const lineRows = (db: Db, condition: Sql) => withExpenses(db, activeLines(condition), sql`l."date", l."id"`);

export const hasAnyCardLine = async (db: Db) => Boolean(await firstRow(db, sql`SELECT "date" FROM "CardLine" LIMIT 1`));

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
  seqs.length === 0
    ? []
    : lineRows(db, sql`l."id" IN (SELECT "lineId" FROM "CardMatch" WHERE "receiptSeq" IN (${join(seqs)}))`);

/** These lines and the lines of these expenses, with all the lines that share an expense with one of them. */
export function linesAround(db: Db, ids: string[], seqs: number[]): Promise<LineRow[]> {
  const ofIds = tableOf(
    ids.map((id) => ({ id })),
    { id: "TEXT" },
  );
  const ofSeqs = tableOf(
    seqs.map((seq) => ({ seq })),
    { seq: "INTEGER" },
  );
  return lineRows(
    db,
    sql`l."id" IN (WITH given AS (SELECT "id" FROM ${ofIds} i UNION SELECT m."lineId" FROM ${ofSeqs} s CROSS JOIN "CardMatch" m WHERE m."receiptSeq" = s."seq")
      SELECT "id" FROM given UNION SELECT o."lineId" FROM given CROSS JOIN "CardMatch" m CROSS JOIN "CardMatch" o
        WHERE m."lineId" = given."id" AND o."receiptSeq" = m."receiptSeq")`,
  );
}

export const linesBetween = (db: Db, personKeys: string[], from: string, to: string) =>
  lineRows(db, sql`l."personKey" IN (${join(personKeys)}) AND l."date" BETWEEN ${from} AND ${to}`);

/** Part of a statement, whatever its state. */
export const linesOfStatement = (db: Db, statementSeq: number, from: number, count: number) =>
  withExpenses<{ position: number }>(
    db,
    sql`SELECT l.*, e."position" FROM "StatementLine" e JOIN "CardLine" l ON l."id" = e."lineId"
      WHERE e."statementSeq" = ${statementSeq} AND e."position" >= ${from} ORDER BY e."position" LIMIT ${count}`,
    sql`l."position"`,
  );

const hasExpense = (condition = raw("TRUE")) =>
  sql`EXISTS (SELECT 1 FROM "CardMatch" m CROSS JOIN "Receipt" r WHERE m."lineId" = l."id" AND r."seq" = m."receiptSeq" AND ${condition})`;

const IS_UNMATCHED = sql`l."setAside" IS NULL AND (ABS(l."gap") * ${raw(String(1 / NEAR_GAP))} > ABS(l."amount") OR NOT ${hasExpense()})`;

const needsWork =
  () => sql`((l."setAside" IS NULL AND (l."gap" <> 0 OR NOT ${hasExpense(sql`${unindexed(sql`r."status"`)} <> 'rejected'`)}))
  OR ${hasExpense(sql`${unindexed(sql`r."status"`)} = 'draft'`)})`;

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
  const conditions = [
    sql`l."date" BETWEEN ${from ?? ""} AND ${after?.date ?? to ?? "9999"}`,
    personKeys && sql`l."personKey" IN (${join(personKeys)})`,
    card !== undefined && sql`l."card" = ${card}`,
    unmatched !== undefined && (unmatched ? IS_UNMATCHED : sql`NOT (${IS_UNMATCHED})`),
    spent && sql`l."amount" > 0`,
    open && needsWork(),
    after && sql`(l."date", l."id") < (${after.date}, ${after.id})`,
  ].filter((condition) => typeof condition === "object");
  const order = sql`l."date" DESC, l."id" DESC`;
  return withExpenses(db, sql`${activeLines(join(conditions, " AND "))} ORDER BY ${order} LIMIT ${limit}`, order);
}

/** What finance has set aside was the earlier gap, so that is undone. */
export const saveGaps = (tx: Db, gaps: { id: string; gap: number }[]) =>
  change(
    tx,
    sql`UPDATE "CardLine" SET "gap" = g."gap", "setAside" = NULL FROM ${tableOf(gaps, { id: "TEXT", gap: "BIGINT" })} g WHERE "CardLine"."id" = g."id"`,
  );

const AS_BOUGHT = raw(`COALESCE("originalAmount", "amount")`);

/** An amount that more lines than these have on one day is a price, such as a fare, and says nothing about who paid. */
const MAX_ALIKE = raw("20");

/** The amounts of these lines, except those that too many lines of the same day have. */
export async function uncommonAmounts(db: Db, lines: { bought: number; date: string }[]): Promise<number[]> {
  const rows = await rowsOf<{ bought: number }>(
    db,
    sql`SELECT DISTINCT w."bought" FROM ${tableOf(lines, { bought: "BIGINT", date: "TEXT" })} w
      WHERE (SELECT 1 FROM "CardLine" l ${byIndex("CardLine_amount_idx")} WHERE ${AS_BOUGHT} = ${unindexed(sql`w."bought"`)} AND l."date" = w."date" LIMIT 1 OFFSET ${MAX_ALIKE}) IS NULL`,
  );
  return rows.map(({ bought }) => bought);
}

/** The lines of everyone that have one of these amounts, in the currency of the purchase. */
export const linesWithAmounts = async (db: Db, amounts: number[], from: string, to: string) =>
  amounts.length === 0
    ? []
    : lineRows(
        db,
        sql`l."id" IN (SELECT "id" FROM (SELECT ${AS_BOUGHT} AS "bought", "date" AS "day" FROM "CardLine" ${byIndex("CardLine_amount_idx")}
            WHERE ${AS_BOUGHT} IN (${join([...new Set(amounts)])}) AND "date" BETWEEN ${from} AND ${to} GROUP BY 1, 2 HAVING COUNT(*) <= ${MAX_ALIKE}) a
          CROSS JOIN "CardLine" ${byIndex("CardLine_amount_idx")} WHERE ${AS_BOUGHT} = a."bought" AND "date" = a."day")`,
      );

export const removeMatches = (tx: Db, matches: { lineId: string; seq: number }[]) =>
  change(
    tx,
    sql`DELETE FROM "CardMatch" WHERE ("lineId", "receiptSeq") IN ${tableOf(matches, { lineId: "TEXT", seq: "INTEGER" })}`,
  );

/** Those of these people who would be rid of their own lines, or of a flag for a colleague's line, if a statement were undone. */
export async function gainersFromUndo(db: Db, statementSeq: number, keys: string[]): Promise<string[]> {
  const isOnlyThere = sql`EXISTS (SELECT 1 FROM "StatementLine" e WHERE e."lineId" = l."id" AND e."statementSeq" = ${statementSeq})
    AND NOT EXISTS (SELECT 1 FROM "StatementLine" e WHERE e."lineId" = l."id" AND e."statementSeq" <> ${statementSeq})`;
  const rows = await rowsOf<{ key: string }>(
    db,
    sql`SELECT l."personKey" AS "key" FROM "CardLine" l WHERE l."personKey" IN (${join(keys)}) AND ${isOnlyThere}
      UNION SELECT r."ownerKey" FROM "Receipt" r CROSS JOIN "Flag" f CROSS JOIN "CardLine" l
        WHERE r."ownerKey" IN (${join(keys)}) AND f."receiptSeq" = r."seq" AND f."code" = 'colleague_card'
          AND COALESCE(l."originalAmount", l."amount") = ${unindexed(sql`r."amount"`)} AND ${isOnlyThere}`,
  );
  return rows.map(({ key }) => key);
}
