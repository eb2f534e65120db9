// What reviewers have done about flags, and when that stops holding.
import { keysWith } from "@/domain/expenses/fields";
import { isOpen, type Review } from "@/domain/objections/objection";
import { SYSTEM, type Actor } from "@/domain/people/actor";
import { seesFlag } from "@/domain/people/permissions";
import type { ExpenseRow } from "@/infra/db/expense-rows";
import { hasTwins, type FlagRow } from "@/infra/db/flag-queries";
import { rowsOf, sql, change, raw, join, type Sql } from "@/infra/db/sql";
import { touches, type Fact, type Loaded, type Changed } from "../changes/facts";
import { UnitOfWork } from "../changes/unit-of-work";

async function setReview(unit: UnitOfWork, review: Review | null, condition: Sql): Promise<void> {
  const flags = await rowsOf<{ id: number; receiptSeq: number; otherSeq: number | null; review: Review | null }>(
    unit.tx,
    sql`SELECT "id", "receiptSeq", "otherSeq", "review" FROM "Flag" WHERE ${condition}`,
  );
  const changed = flags.filter((flag) => flag.review !== review);
  if (changed.length === 0) return;
  await change(
    unit.tx,
    sql`UPDATE "Flag" SET "review" = ${review ?? raw("NULL")} WHERE "id" IN (${join(changed.map(({ id }) => id))})`,
  );
  unit.forget(changed.map(({ receiptSeq }) => receiptSeq));
  // Only open flags count towards the number of twins that an expense names.
  const recounted = changed.filter((flag) => flag.otherSeq !== null && isOpen(flag) !== isOpen({ review }));
  unit.touch(
    recounted.map(({ receiptSeq }) => receiptSeq),
    "twins",
  );
}

/** `shownIds` are the flags that were on the approver's screen. Without them, all that they could see count. */
export async function markSeen(
  unit: UnitOfWork,
  actor: Actor,
  row: ExpenseRow,
  shownIds?: string[] | null,
): Promise<void> {
  const seen = row.flags.filter(
    (flag) => flag.review === null && seesFlag(actor, flag) && (shownIds?.includes(String(flag.id)) ?? true),
  );
  if (seen.length > 0) await setReview(unit, "seen", sql`"id" IN (${join(seen.map(({ id }) => id))})`);
}

/** Two expenses are different purchases or they are not, so one answer covers all flags between them. */
export function markAnswered(unit: UnitOfWork, { id, receiptSeq, otherSeq }: FlagRow): Promise<void> {
  const between = (a: number, b: number) => sql`("receiptSeq" = ${a} AND "otherSeq" = ${b})`;
  const condition =
    otherSeq === null ? sql`"id" = ${id}` : sql`${between(receiptSeq, otherSeq)} OR ${between(otherSeq, receiptSeq)}`;
  return setReview(unit, "answered", condition);
}

/** A change to any of these makes it another claim than the one that was reviewed. */
export const REVIEWED: Fact[] = [...keysWith("restartsApproval"), "merchant", "expenseDate", "owner", "files"];

/**
 * A twin that is sent after the rejection stays flagged, or a rejected receipt could be sent again as a new one. So
 * does the reviewer's own, or they could clear it by rejecting a colleague's.
 */
function dismissCopy(unit: UnitOfWork, { row, actor = SYSTEM }: Loaded): Promise<void> {
  const stays = sql`SELECT 1 FROM "Receipt" r WHERE r."seq" = "Flag"."receiptSeq" AND r."status" IN ('pending_review', 'approved')
    AND r."ownerKey" NOT IN (${join([actor.key, ...(actor.makerKeys ?? [])])})`;
  return setReview(
    unit,
    "copy_rejected",
    sql`"otherSeq" = ${row.seq} AND COALESCE("review", '') <> 'answered' AND EXISTS (${stays})`,
  );
}

export async function updateReviews(unit: UnitOfWork, { expenses }: Changed): Promise<void> {
  for (const changed of await unit.withRows(expenses.filter(({ before }) => before))) {
    const { seq, row, before } = changed;
    if (row.flags.length === 0) continue;
    if (touches(changed, REVIEWED))
      await setReview(unit, null, sql`"receiptSeq" = ${seq} OR ("otherSeq" = ${seq} AND "review" <> 'copy_rejected')`);
    if (!hasTwins(row) || row.status === before?.status) continue;
    if (before?.status === "rejected")
      await setReview(unit, null, sql`"otherSeq" = ${seq} AND "review" = 'copy_rejected'`);
    if (row.status === "rejected") await dismissCopy(unit, changed);
  }
}
