import type { Actor } from "@/domain/people/actor";
import { requirePermission } from "@/domain/people/permissions";
import { formatMonth } from "@/domain/dates/calendar";
import { conflict } from "@/domain/errors/errors";
import { changesBetween } from "@/domain/history/history";
import { formatMoney } from "@/domain/money/money";
import { payerSchema } from "@/domain/company/company";
import type { NewRun, PayRun } from "@/domain/pay-runs/pay-run";
import { counted } from "@/domain/text/text";
import { read, write, type Db } from "@/infra/db/client";
import type { PayRun as RunRow } from "@/infra/db/generated/client";
import { addLines } from "@/infra/db/pay-run-queries";
import { insertRows } from "@/infra/db/sql";
import { encrypt } from "@/infra/secret";
import { inSlices } from "@/infra/slices";
import { newId } from "@/infra/tokens";
import { companyOf } from "../company/settings";
import { record } from "../history/record";
import { digestOf } from "./digest";
import { presentRun } from "./get";
import { planRun, type Plan } from "./plan";

const LINES_AT_ONCE = 2000;

/** Something that the plan rests on has changed. Throwing it rolls the run back. */
class StalePlanError extends Error {}

function requireWanted({ lines, held, total, currency }: Plan, wanted: NewRun): void {
  if (lines.length === 0) {
    const waiting = held[0] ? ` ${counted(held.length, "expense")} held back: ${held[0].reason}` : "";
    throw conflict(
      "nothing_to_pay",
      `No approved expense up to the end of ${formatMonth(wanted.month)} is ready to be paid.${waiting}`,
    );
  }
  if ((wanted.total_cents ?? total) !== total) {
    throw conflict(
      "stale",
      `The total has changed to ${formatMoney(total, currency)} since the preview. Check it again.`,
    );
  }
}

export async function storeRun(
  tx: Db,
  actor: Actor,
  { month, currency, total, payees, lines, held }: Plan,
  createdAt = new Date(),
): Promise<RunRow> {
  const company = await companyOf(tx);
  if (company.home_currency !== currency) throw new StalePlanError();
  const id = newId();
  const payer = encrypt(JSON.stringify(payerSchema.parse(company)), `run ${id}`);
  const run = await tx.payRun.create({
    data: {
      id,
      month,
      status: "open",
      currency,
      total,
      receiptCount: lines.length,
      payer,
      held: JSON.stringify(held),
      createdAt,
    },
  });
  for await (const some of inSlices(lines, LINES_AT_ONCE))
    if (!(await addLines(tx, run, some))) throw new StalePlanError();
  await insertRows(
    tx,
    "Payee",
    payees.map((payee) => ({ ...payee, runSeq: run.seq })),
  );
  const changes = changesBetween(
    {},
    {
      month,
      status: "open",
      currency,
      total_cents: total,
      receipt_count: lines.length,
      digest: digestOf(payer, payees, lines),
    },
  );
  await record(tx, actor, { subject: "pay_run", subjectId: id, action: "created", changes, at: createdAt });
  return run;
}

export async function createRun(actor: Actor, wanted: NewRun): Promise<PayRun> {
  requirePermission(actor, "manage:pay_runs");
  async function checkedPlan(db: Db) {
    const plan = await planRun(db, wanted.month);
    requireWanted(plan, wanted);
    return plan;
  }
  // The run is planned without the write lock, so that uploads go on. A stale plan is made again with the lock held.
  const plan = await checkedPlan(read());
  const run = await write((tx) => storeRun(tx, actor, plan)).catch((error: unknown) => {
    if (!(error instanceof StalePlanError)) throw error;
    return write(async (tx) => storeRun(tx, actor, await checkedPlan(tx)));
  });
  return presentRun(run);
}
