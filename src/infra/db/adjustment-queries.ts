import type { LineKind } from "@/domain/balances/adjustment";
import type { Db } from "./client";
import { raw, rowsOf, sql, type Sql } from "./sql";

/** One half of an advance, or another adjustment. `amount` is what it adds to the person's payment. */
export interface AdjustmentPart {
  adjustmentSeq: number;
  id: string;
  personKey: string;
  kind: LineKind;
  amount: number;
  note: string;
  createdBy: string;
  /** SQLite returns 0 or 1 for a boolean. */
  isRepeat: boolean | number;
}

export type StoredAdjustmentLine = AdjustmentPart & { payeeNumber: number };

const ABOUT = raw(`a."seq" AS "adjustmentSeq", a."id", a."personKey", a."note", a."createdBy"`);

const lineIn = (kind: Sql, more: Sql) =>
  sql`EXISTS (SELECT 1 FROM "AdjustmentLine" l JOIN "PayRun" n ON n."seq" = l."runSeq" WHERE l."adjustmentSeq" = a."seq" AND l."kind" = ${kind} AND ${more})`;

const IS_LIVE = raw(`l."liveSeq" IS NOT NULL`);
const IS_PAID = raw(`n."status" = 'paid'`);

const IS_REVERSED = sql`a."cancelledAt" IS NOT NULL AND ${lineIn(raw("'advance'"), IS_PAID)}`;

/**
 * The parts that wait for a run. A recovery waits only while its advance stands paid. An advance that came back and was
 * then cancelled is in the ledger, so both its parts wait: together they pay nothing, and reverse it.
 */
export function dueAdjustments(db: Db, lastDay: string, personKey?: string): Promise<AdjustmentPart[]> {
  const due = (kind: Sql, amount: Sql, condition: Sql) =>
    sql`SELECT ${ABOUT}, ${kind} AS "kind", ${amount} AS "amount", ${lineIn(kind, IS_PAID)} AS "isRepeat" FROM "Adjustment" a
      WHERE ${condition} AND NOT ${lineIn(kind, IS_LIVE)} ${personKey === undefined ? raw("") : sql`AND a."personKey" = ${personKey}`}`;
  return rowsOf<AdjustmentPart>(
    db,
    sql`${due(sql`a."kind"`, sql`a."amount"`, sql`(a."cancelledAt" IS NULL AND a."notBefore" <= ${lastDay} OR ${IS_REVERSED})`)}
      UNION ALL ${due(raw("'recovery'"), sql`-a."amount"`, sql`(${lineIn(raw("'advance'"), sql`${IS_LIVE} AND ${IS_PAID}`)} OR ${IS_REVERSED})`)}
      ORDER BY 1, 6`,
  );
}

export const adjustmentLinesOf = (db: Db, runSeq: number) =>
  rowsOf<StoredAdjustmentLine>(
    db,
    sql`SELECT ${ABOUT}, l."kind", l."amount", l."isRepeat", l."payeeNumber" FROM "AdjustmentLine" l JOIN "Adjustment" a ON a."seq" = l."adjustmentSeq"
      WHERE l."runSeq" = ${runSeq} ORDER BY 1, 6`,
  );

/** Frees a cancelled run's adjustments, or those of one returned payment, for the next run. */
export const freeAdjustments = (tx: Db, runSeq: number, payeeNumber?: number) =>
  tx.adjustmentLine.updateMany({ where: { runSeq, payeeNumber }, data: { liveSeq: null } });
