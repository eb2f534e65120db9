import { isBankFile } from "@/domain/pay-runs/pay-run";
import type { Db } from "@/infra/db/client";
import type { PayRun } from "@/infra/db/generated/client";
import { presentEntry } from "../history/record";

/**
 * Returns when a run's bank file was first exported. The history has every export, even for runs from older releases.
 */
export async function exportedAt(db: Db, { id, currency }: Pick<PayRun, "id" | "currency">): Promise<string | null> {
  const rows = await db.historyEntry.findMany({
    where: { subjectId: id, action: "exported" },
    orderBy: { seq: "asc" },
  });
  return rows.map(presentEntry).find(({ changes }) => isBankFile(changes.format?.to, currency))?.at ?? null;
}
