import { groupBy } from "@/domain/lists/group-by";
import type { Db } from "./client";
import type { HistoryEntry } from "./generated/client";
import { join, rowsOf, sql } from "./sql";

export type Handling = Pick<HistoryEntry, "subjectId" | "actor" | "actorName" | "action" | "changes">;

/** The edits and approvals of each of these expenses, in order. A run asks for tens of thousands. */
export async function handlingsOf(db: Db, ids: string[]): Promise<Map<string, Handling[]>> {
  const rows = await rowsOf<Handling>(
    db,
    sql`SELECT "subjectId", "actor", "actorName", "action", "changes" FROM "HistoryEntry"
      WHERE "subjectId" IN (${join(ids)}) AND "action" IN ('edited', 'approved') ORDER BY "subjectId", "seq"`,
  );
  return groupBy(rows, ({ subjectId }) => subjectId);
}
