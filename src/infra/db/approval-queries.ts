import type { RecordedEdit } from "@/domain/approvals/payout";
import { UNDECIDED, type Steps, type Superior } from "@/domain/approvals/steps";
import { changesSchema } from "@/domain/history/history";
import { groupBy } from "@/domain/lists/group-by";
import { keyOfRecorded } from "@/domain/people/actor";
import type { Db } from "./client";
import type { HistoryEntry, Person } from "./generated/client";
import { join, onlyRow, raw, rowsOf, sql, unindexed, upsertRow } from "./sql";

export type TrailEntry = Pick<HistoryEntry, "subjectId" | "actor" | "actorName" | "action" | "changes"> & {
  at: Date | number;
};

/**
 * The edits and approvals of each of these expenses, in order. A run asks for tens of thousands, so an approval comes
 * without its time, and without its changes unless they name a key's maker.
 */
export async function approvalTrail(db: Db, ids: string[]): Promise<Map<string, TrailEntry[]>> {
  const rows = await rowsOf<TrailEntry>(
    db,
    sql`SELECT "subjectId", "actor", "actorName", "action",
        CASE WHEN "action" = 'edited' OR "changes" LIKE '%"key_made_by"%' THEN "changes" ELSE '' END AS "changes",
        CASE WHEN "action" = 'edited' THEN "at" END AS "at" FROM "HistoryEntry"
      WHERE "subjectId" IN (${join(ids)}) AND "action" IN ('edited', 'approved') ORDER BY "subjectId", "seq"`,
  );
  return groupBy(rows, ({ subjectId }) => subjectId);
}

export interface Approval extends Steps {
  secondAbove: string | null;
  since: Date;
  isSampled: boolean;
  autoMonth: string | null;
  autoAmount: number | null;
}

export const blankApproval = (): Approval => ({
  ...UNDECIDED,
  steps: 0,
  secondAbove: null,
  since: new Date(),
  assistantKey: null,
  isSampled: false,
  autoMonth: null,
  autoAmount: null,
});

export type ApprovalRow = Approval & { waitingId: string | null; waitingName: string | null };

/** For a query that joins "Approval" as `a` and its waiting manager as `w`. */
export const APPROVAL_COLUMNS = raw(
  `a."steps", a."secondAbove", a."waitingKey", a."since", a."firstKey", a."firstBy", a."secondKey", a."secondBy", a."isRejected",
    a."assistantKey", a."isSampled", a."autoMonth", a."autoAmount", w."employeeId" AS "waitingId", w."name" AS "waitingName"`,
);

export type JoinedApproval = Omit<ApprovalRow, "since"> & { since: Date | number | null };

const storedOf = (one: Omit<Approval, "since">) => ({
  steps: one.steps,
  secondAbove: one.secondAbove,
  waitingKey: one.waitingKey,
  firstKey: one.firstKey,
  firstBy: one.firstBy,
  secondKey: one.secondKey,
  secondBy: one.secondBy,
  isRejected: Boolean(one.isRejected),
  assistantKey: one.assistantKey,
  isSampled: Boolean(one.isSampled),
  autoMonth: one.autoMonth,
  autoAmount: one.autoAmount,
});

export const approvalIn = (row: JoinedApproval): ApprovalRow | null =>
  row.since === null
    ? null
    : { ...storedOf(row), since: new Date(row.since), waitingId: row.waitingId, waitingName: row.waitingName };

export const saveApproval = (tx: Db, receiptSeq: number, approval: Approval) =>
  upsertRow(tx, "Approval", "receiptSeq", { receiptSeq, ...storedOf(approval), since: approval.since });

type Named = Pick<Person, "employeeId" | "name">;

/** These people and all above them. */
export async function superiorsOf(db: Db, keys: string[]): Promise<Map<string, Superior & Named>> {
  if (keys.length === 0) return new Map();
  const chain = sql`WITH RECURSIVE line ("key") AS (SELECT "key" FROM "Person" WHERE "key" IN (${join(keys)})
    UNION SELECT p."managerKey" FROM "Person" p JOIN line ON line."key" = p."key") SELECT "key" FROM line`;
  const rows = await rowsOf<Named & Pick<Person, "key" | "managerKey" | "active" | "email">>(
    db,
    sql`SELECT "key", "managerKey", "active", "email", "employeeId", "name" FROM "Person" WHERE "key" IN (${chain})`,
  );
  return new Map(
    rows.map(({ key, active, email, ...person }) => [key, { ...person, canDecide: Boolean(active && email) }]),
  );
}

export async function approvedAutomatically(db: Db, ownerKey: string, month: string): Promise<number> {
  const query = sql`SELECT CAST(COALESCE(SUM(a."autoAmount"), 0) AS BIGINT) AS "amount" FROM "Receipt" r CROSS JOIN "Approval" a
    WHERE r."ownerKey" = ${ownerKey} AND a."receiptSeq" = r."seq" AND ${unindexed(sql`a."autoMonth"`)} = ${month}`;
  return (await onlyRow<{ amount: number }>(db, query)).amount;
}

export const approvalsOfMonth = (db: Db, month: string) =>
  onlyRow<{ approved: number; automatic: number }>(
    db,
    sql`SELECT COUNT(*) AS "approved", COUNT(a."autoMonth") AS "automatic" FROM "Receipt" r LEFT JOIN "Approval" a ON a."receiptSeq" = r."seq"
      WHERE r."expenseMonth" = ${month} AND ${unindexed(sql`r."status"`)} = 'approved'`,
  );

/** How many expenses wait for each manager and, under no key, for finance. */
export async function waitingCounts(db: Db) {
  const rows = await rowsOf<{ waitingKey: string | null; count: number; oldest: Date | number }>(
    db,
    sql`SELECT a."waitingKey", COUNT(*) AS "count", MIN(COALESCE(a."since", r."submittedAt")) AS "oldest"
      FROM "Receipt" r LEFT JOIN "Approval" a ON a."receiptSeq" = r."seq" WHERE r."status" = 'pending_review' GROUP BY a."waitingKey"`,
  );
  return rows.map((row) => ({ ...row, oldest: new Date(row.oldest) }));
}

export const editsIn = (trail: TrailEntry[] = []): RecordedEdit[] =>
  trail
    .filter(({ action }) => action === "edited")
    .map(({ actor, at, changes }) => ({
      by: keyOfRecorded(actor),
      at: new Date(at),
      changes: changesSchema.parse(JSON.parse(changes)),
    }));
