import { setImmediate } from "node:timers/promises";
import type { Actor } from "@/domain/people/actor";
import { accountInShort } from "@/domain/people/bank-details";
import { conflict } from "@/domain/errors/errors";
import { changesBetween } from "@/domain/history/history";
import { exactNumber, formatMoney } from "@/domain/money/money";
import type { PayRun } from "@/domain/pay-runs/pay-run";
import { write, type Db } from "@/infra/db/client";
import type { PayRun as RunRow } from "@/infra/db/generated/client";
import { confirmAccounts } from "@/infra/db/pay-run-queries";
import { canSendMail } from "@/infra/mail";
import { inSlices } from "@/infra/slices";
import { record } from "../history/record";
import { paymentMail } from "../mail/templates";
import { queueMail } from "../mail/outbox";
import { openBankDetails } from "../people/bank";
import { findRun, payeesOf, presentRun } from "./get";
import { everyone } from "./plan";

async function tellPayees(tx: Db, run: RunRow): Promise<void> {
  const people = await everyone(tx);
  const emails = new Map(people.map(({ key, email }) => [key, email]));
  for await (const payees of inSlices((await payeesOf(tx, run)).filter(({ total }) => total > 0n))) {
    const messages = payees.map(({ personKey, name, total, bankDetails }) => {
      const account = accountInShort(openBankDetails(bankDetails, personKey), run.currency);
      return paymentMail(
        { name, email: emails.get(personKey) ?? null },
        formatMoney(exactNumber(total), run.currency),
        run.month,
        account,
      );
    });
    await queueMail(tx, messages, "whenever");
  }
}

async function settle(tx: Db, run: RunRow): Promise<void> {
  // A change need not be pointed out again once a run that pointed it out has paid into that account.
  await confirmAccounts(tx, run.seq);
  if (canSendMail()) await tellPayees(tx, run);
}

async function release(tx: Db, run: RunRow): Promise<void> {
  await tx.payLine.updateMany({ where: { runSeq: run.seq }, data: { liveSeq: null } });
  await tx.booking.updateMany({ where: { runSeq: run.seq }, data: { liveSeq: null } });
  await setImmediate();
  await tx.receipt.updateMany({ where: { payRunId: run.id }, data: { payRunId: null } });
  // An expense whose personal part another run has taken stays locked by that run, and waits to be booked again.
  const withPersonal = await tx.booking.findMany({
    where: { runSeq: run.seq, personal: { not: 0 } },
    select: { receiptSeq: true },
  });
  for (const { receiptSeq: seq } of withPersonal) {
    const line = await tx.payLine.findUnique({ where: { liveSeq: seq }, select: { run: { select: { id: true } } } });
    if (line) await tx.receipt.update({ where: { seq }, data: { payRunId: line.run.id } });
  }
}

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
    data: { status, paidAt: status === "paid" ? at : null },
  });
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
  const run = await write(async (tx) => {
    const closed = await saveRunStatus(tx, actor, await findRun(tx, actor, id), status);
    await (status === "paid" ? settle : release)(tx, closed);
    return closed;
  });
  return presentRun(run);
}
