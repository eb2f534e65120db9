import { isBankFile } from "@/domain/pay-runs/pay-run";
import type { Db } from "@/infra/db/client";
import type { PayRun } from "@/infra/db/generated/client";
import { presentEntry } from "../history/record";

/** When a run's bank file was first taken. The history holds every export, also those of runs from earlier releases. */
export async function exportedAt(db: Db, { id, currency }: Pick<PayRun, "id" | "currency">): Promise<string | null> {
  const rows = await db.historyEntry.findMany({
    where: { subjectId: id, action: "exported" },
    orderBy: { seq: "asc" },
  });
  return rows.map(presentEntry).find(({ changes }) => isBankFile(changes.format?.to, currency))?.at ?? null;
}
