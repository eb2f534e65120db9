import { conflict, notFound } from "@/domain/errors/errors";
import { changesBetween } from "@/domain/history/history";
import { exactNumber } from "@/domain/money/money";
import type { PayRun, Return } from "@/domain/pay-runs/pay-run";
import { personKey, type Actor } from "@/domain/people/actor";
import { freeAdjustments } from "@/infra/db/adjustment-queries";
import type { Db } from "@/infra/db/client";
import { markReturned } from "@/infra/db/run-locks";
import { inSlices } from "@/infra/slices";
import { requireNoGain } from "../company/own-favour";
import { record } from "../history/record";
import { findRun, presentRun } from "./get";
import { writeBetweenRuns } from "./stages";

async function releaseLines(tx: Db, runSeq: number, payeeNumber: number): Promise<void> {
  const lines = await tx.payLine.findMany({ where: { runSeq, payeeNumber }, select: { receiptSeq: true } });
  await tx.payLine.updateMany({ where: { runSeq, payeeNumber }, data: { liveSeq: null } });
  await freeAdjustments(tx, runSeq, payeeNumber);
  for await (const seqs of inSlices(lines.map(({ receiptSeq }) => receiptSeq))) await markReturned(tx, seqs, runSeq);
}

/** Records that the bank returned a payee's payment. The next run pays the same amounts without booking them again. */
export async function returnPayment(actor: Actor, id: string, { employee_id, note }: Return): Promise<PayRun> {
  const run = await writeBetweenRuns(async ({ tx, events }) => {
    const run = await findRun(tx, actor, id);
    const payee = await tx.payee.findFirst({ where: { runSeq: run.seq, personKey: personKey(employee_id) } });
    if (!payee) throw notFound("payee in this run");
    if (run.status !== "paid")
      throw conflict("invalid_transition", `Only a paid run's payment can come back, and this run is ${run.status}.`);
    if (payee.total === 0n) throw conflict("nothing_to_pay", `This run paid ${payee.name} nothing.`);
    if (payee.returnedAt) throw conflict("already_returned", `This payment to ${payee.name} has already come back.`);
    await requireNoGain(tx, actor, [payee.personKey], "say that your own payment came back");

    const at = new Date();
    const amount = exactNumber(payee.total);
    await tx.payee.updateMany({ where: { runSeq: run.seq, number: payee.number }, data: { returnedAt: at } });
    await releaseLines(tx, run.seq, payee.number);
    const changes = changesBetween(
      {},
      { employee_id: payee.employeeId, amount_cents: amount, currency: run.currency, notes: note || null },
    );
    await record(tx, actor, { subject: "pay_run", subjectId: id, action: "returned", changes, at });
    events.push({ type: "pay_run.returned", id, payeeNumber: payee.number });
    return run;
  });
  return presentRun(run);
}
