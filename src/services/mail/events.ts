// Sends the notification mails for company events.
import type { CompanyEvent } from "@/domain/events/events";
import { formatMoney, exactNumber } from "@/domain/money/money";
import { accountInShort } from "@/domain/people/bank-details";
import { openBankDetails } from "@/infra/bank-details";
import type { Db } from "@/infra/db/client";
import { expenseById } from "@/infra/db/expense-rows";
import type { Payee } from "@/infra/db/generated/client";
import { payeesOf } from "@/infra/db/pay-run-queries";
import { everyone } from "@/infra/db/people-queries";
import { canSendMail } from "@/infra/mail";
import { inSlices } from "@/infra/slices";
import { queueMail } from "./outbox";
import { rejectionMail, paymentMail, returnMail } from "./templates";

async function notifyOfRejection(tx: Db, id: string, reviewer: string): Promise<void> {
  const expense = await expenseById(tx, id);
  const owner = expense && (await tx.person.findUnique({ where: { key: expense.ownerKey, active: true } }));
  if (owner) await queueMail(tx, [rejectionMail(owner, expense, reviewer)]);
}

const runById = (tx: Db, id: string) =>
  tx.payRun.findUniqueOrThrow({ where: { id }, select: { seq: true, month: true, currency: true } });

async function notifyOfPayment(tx: Db, runId: string): Promise<void> {
  const run = await runById(tx, runId);
  const emails = new Map((await everyone(tx)).map(({ key, email }) => [key, email]));
  function mailFor({ personKey, name, total, bankDetails }: Payee) {
    const account = accountInShort(openBankDetails(bankDetails, personKey), run.currency);
    const amount = formatMoney(exactNumber(total), run.currency);
    return paymentMail({ name, email: emails.get(personKey) ?? null }, amount, run.month, account);
  }
  const paid = (await payeesOf(tx, run)).filter(({ total }) => total > 0n);
  for await (const payees of inSlices(paid)) await queueMail(tx, payees.map(mailFor), "whenever");
}

async function notifyOfReturn(tx: Db, runId: string, number: number): Promise<void> {
  const { seq: runSeq, currency } = await runById(tx, runId);
  const { personKey, total } = await tx.payee.findUniqueOrThrow({ where: { runSeq_number: { runSeq, number } } });
  const person = await tx.person.findUniqueOrThrow({ where: { key: personKey } });
  await queueMail(tx, [returnMail(person, formatMoney(exactNumber(total), currency))]);
}

export async function mailEvents(tx: Db, events: CompanyEvent[]): Promise<void> {
  if (!canSendMail()) return;
  for (const event of events) {
    if (event.type === "expense.rejected") await notifyOfRejection(tx, event.id, event.by);
    else if (event.type === "pay_run.paid") await notifyOfPayment(tx, event.id);
    else if (event.type === "pay_run.returned") await notifyOfReturn(tx, event.id, event.payeeNumber);
  }
}
