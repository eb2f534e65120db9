import { conflict } from "@/domain/errors/errors";
import { changesBetween } from "@/domain/history/history";
import type { PayRun } from "@/domain/pay-runs/pay-run";
import type { Actor } from "@/domain/people/actor";
import { freeAdjustments } from "@/infra/db/adjustment-queries";
import type { Db } from "@/infra/db/client";
import type { PayRun as RunRow } from "@/infra/db/generated/client";
import { confirmAccounts } from "@/infra/db/pay-run-queries";
import { record } from "../history/record";
import { findRun, presentRun } from "./get";
import { clearRun, writeBetweenRuns } from "./stages";

export async function saveRunStatus(
  tx: Db,
  actor: Actor,
  run: RunRow,
  status: "paid" | "cancelled",
  at = new Date(),
): Promise<RunRow> {
  if (run.status !== "open") throw conflict("invalid_transition", `This run is already ${run.status}.`);
  const closed = await tx.payRun.update({
    where: { seq: run.seq, status: "open" },
    data: { status, paidAt: status === "paid" ? at : null, stage: status === "paid" ? null : "releasing" },
  });
  if (status === "cancelled") await freeAdjustments(tx, run.seq);
  await record(tx, actor, {
    subject: "pay_run",
    subjectId: run.id,
    action: status,
    changes: changesBetween({ status: "open" }, { status }),
    at,
  });
  return closed;
}

export async function closeRun(actor: Actor, id: string, status: "paid" | "cancelled"): Promise<PayRun> {
  const run = await writeBetweenRuns(async ({ tx, events }) => {
    const closed = await saveRunStatus(tx, actor, await findRun(tx, actor, id), status);
    // Stop warning about a changed account once a run that showed the warning has paid into it.
    if (status === "paid") await confirmAccounts(tx, closed.seq);
    events.push({ type: `pay_run.${status}`, id });
    return closed;
  });
  if (run.stage) await clearRun(run);
  return presentRun(run);
}
