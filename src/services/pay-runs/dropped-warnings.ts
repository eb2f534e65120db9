// A debt that leaves review raises what its owner is paid, although it is in no run.
import { payoutOf } from "@/domain/approvals/payout";
import type { Company } from "@/domain/company/company";
import type { StoredWarning } from "@/domain/pay-runs/warnings";
import type { Db } from "@/infra/db/client";
import { typedLinesOf } from "@/infra/db/line-queries";
import { droppedExpenses } from "@/infra/db/warning-queries";
import { inSlices } from "@/infra/slices";
import type { Contents } from "./plan";

/** Who rejected each of these expenses since the last paid run was made. That run has shown the earlier ones. */
async function recentRejections(db: Db, ids: string[]): Promise<Map<string, string>> {
  const last = await db.payRun.findFirst({
    where: { status: "paid" },
    orderBy: { seq: "desc" },
    select: { createdAt: true },
  });
  const rejections = new Map<string, string>();
  for await (const some of inSlices(ids))
    for (const { subjectId, action, at, actorName } of await db.historyEntry.findMany({
      where: { subjectId: { in: some } },
      orderBy: { seq: "asc" },
    }))
      if (action === "rejected" && at >= (last?.createdAt ?? at)) rejections.set(subjectId, actorName);
  return rejections;
}

export async function droppedWarnings(
  db: Db,
  { payees, people }: Contents,
  company: Company,
): Promise<StoredWarning[]> {
  const paid = new Set(payees.map(({ personKey }) => personKey));
  const ids = new Map(people.map(({ key, employeeId }) => [key, employeeId]));
  const all = await droppedExpenses(db);
  const warnings: StoredWarning[] = [];
  for await (const rows of inSlices(
    all.filter(({ ownerKey, status }) => status === "draft" || (paid.has(ownerKey) && company.require_second_person)),
  )) {
    const linesOf = await typedLinesOf(db, rows);
    const isDebt = (row: (typeof rows)[number]) => payoutOf({ ...row, lines: linesOf(row.seq) }) < 0;
    const rejections = await recentRejections(
      db,
      rows.filter((row) => row.status === "rejected" && isDebt(row)).map(({ id }) => id),
    );
    for (const row of rows) {
      const about = { employee_id: ids.get(row.ownerKey) ?? "", receipt_id: row.id };
      const by = rejections.get(row.id);
      if (by) warnings.push({ ...about, cause: { kind: "debt_rejected", by } });
      else if (row.status === "draft" && (row.isSampled || isDebt(row)))
        warnings.push({ ...about, cause: { kind: "taken_back", isDebt: isDebt(row) } });
    }
  }
  return warnings;
}
