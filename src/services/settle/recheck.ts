// A change of rates, policy or reporting lines can affect thousands of expenses, so they go through the steps in slices.
import { z } from "zod";
import { STATUSES, type Status } from "@/domain/approvals/status";
import type { Db } from "@/infra/db/client";
import * as scan from "@/infra/db/recheck-queries";
import { raw, sql, rowsOf, type Sql } from "@/infra/db/sql";
import { enqueue } from "@/infra/queue/queue";
import { recheckCauseSchema, type RecheckCause } from "../changes/facts";
import type { UnitOfWork } from "../changes/unit-of-work";
import { companyOf } from "../company/company";

const EXPENSES_AT_ONCE = 100;
const SCANNED_AT_ONCE = 1000;

export const recheckSchema = z.object({
  cause: recheckCauseSchema,
  after: z.object({ status: z.enum(STATUSES), expenseDate: z.string(), seq: z.int() }).optional(),
});
export type Recheck = z.infer<typeof recheckSchema>;

const ALWAYS = raw("TRUE");

/** For each status, which of its expenses are affected. A decision has frozen the policy's flags, but not the card's. */
function conditionsFor(cause: RecheckCause, home: string): Partial<Record<Status, Sql>> {
  switch (cause.fact) {
    case "policy": {
      const isAffected = cause.categories ? scan.isOfCategories(cause.categories) : ALWAYS;
      return { pending_review: isAffected, draft: isAffected };
    }
    case "rates": {
      const byCard = scan.hasForeignCardLine(cause.from, cause.to);
      const byValue = sql`(${scan.isForeign(home)} OR ${byCard})`;
      return { pending_review: byValue, draft: byValue, approved: byCard, rejected: byCard };
    }
    case "reporting_lines":
      return { pending_review: scan.isRoutedVia(cause.keys) };
    case "upgrade":
      return { pending_review: ALWAYS, draft: ALWAYS, approved: scan.isOutsideRuns };
  }
}

/** The next affected expenses, and what remains after them. */
export async function nextSlice(db: Db, { cause, after }: Recheck): Promise<{ seqs: number[]; remaining?: Recheck }> {
  const conditions = Object.entries(conditionsFor(cause, (await companyOf(db)).home_currency)) as [Status, Sql][];
  const { from = "", to = "9999" } = cause.fact === "rates" ? cause : {};
  const done = after ? conditions.findIndex(([status]) => status === after.status) : 0;
  const seqs: number[] = [];
  for (const [status, condition] of conditions.slice(done)) {
    const start = status === after?.status ? after : { status, expenseDate: from, seq: 0 };
    const rows = await rowsOf<scan.ScanPosition & { isAffected: number }>(
      db,
      scan.scanQuery(start, to, condition, SCANNED_AT_ONCE),
    );
    for (const [place, { isAffected, ...position }] of rows.entries()) {
      if (isAffected) seqs.push(position.seq);
      if (seqs.length === EXPENSES_AT_ONCE || place === SCANNED_AT_ONCE - 1)
        return { seqs, remaining: { cause, after: position } };
    }
  }
  return { seqs };
}

/** The first slice shares the change's transaction, and in a small company it is the only one. A job does the rest. */
export async function startRechecks(unit: UnitOfWork): Promise<Recheck[]> {
  const unfinished: Recheck[] = [];
  for (const cause of unit.causes) {
    const { seqs, remaining } = await nextSlice(unit.tx, { cause });
    unit.touch(seqs, cause.fact);
    if (!remaining) continue;
    unfinished.push(remaining);
    const payload = JSON.stringify(remaining);
    await enqueue(unit.tx, { kind: "policy", subject: "of open expenses", payload, priority: "whenever" });
  }
  return unfinished;
}
