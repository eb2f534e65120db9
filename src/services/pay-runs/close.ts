import { conflict } from "@/domain/errors/errors";
import { changesBetween } from "@/domain/history/history";
import { exactNumber, formatMoney } from "@/domain/money/money";
import type { PayRun } from "@/domain/pay-runs/pay-run";
import type { Actor } from "@/domain/people/actor";
import { accountInShort } from "@/domain/people/bank-details";
import { openBankDetails } from "@/infra/bank-details";
import type { Db } from "@/infra/db/client";
import type { PayRun as RunRow } from "@/infra/db/generated/client";
import { confirmAccounts } from "@/infra/db/pay-run-queries";
import { everyone } from "@/infra/db/people-queries";
import { canSendMail } from "@/infra/mail";
import { inSlices } from "@/infra/slices";
import { record } from "../history/record";
import { queueMail } from "../mail/outbox";
import { paymentMail } from "../mail/templates";
import { findRun, payeesOf, presentRun } from "./get";
import { clearRun, writeWhenSettled } from "./stages";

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
  const run = await writeWhenSettled(async (tx) => {
    const closed = await saveRunStatus(tx, actor, await findRun(tx, actor, id), status);
    if (status === "paid") await settle(tx, closed);
    return closed;
  });
  if (run.stage) await clearRun(run);
  return presentRun(run);
}
