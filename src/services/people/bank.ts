import { personKey, type Actor } from "@/domain/people/actor";
import {
  accountInShort,
  bankChanges,
  changedBankDetails,
  maskedBankDetails,
  type BankChange,
  type BankDetails,
} from "@/domain/people/bank-details";
import { requireConfirmed, requirePermission } from "@/domain/people/permissions";
import { openBankDetails } from "@/infra/bank-details";
import { read, type Db } from "@/infra/db/client";
import type { Person } from "@/infra/db/generated/client";
import { encrypt } from "@/infra/secret";
import { record } from "../history/record";
import { queueMail } from "../mail/outbox";
import { bankChangeMail } from "../mail/templates";
import { writePeople } from "./import-batches";
import { loadFormerAddresses } from "./notices";
import { findPerson } from "./rows";

/** Returns the columns, history event and mails for a change, or null if it changes nothing. */
export function planBankChange(
  actor: Actor,
  person: Pick<Person, "key" | "name" | "email" | "bankDetails">,
  change: BankChange,
  formerEmails: string[],
) {
  const before = openBankDetails(person.bankDetails, person.key);
  const after = changedBankDetails(before, change);
  const changes = bankChanges(before, after);
  if (Object.keys(changes).length === 0) return null;
  return {
    // Entering an account for the first time does not count as a change.
    columns: {
      bankDetails: encrypt(JSON.stringify(after), `person ${person.key}`),
      bankChangedAt: person.bankDetails ? new Date() : null,
      bankEnteredBy: actor.key === person.key ? null : actor.name,
    },
    event: { subject: "person", subjectId: person.key, action: "bank_details_changed", changes } as const,
    mails: [...new Set([person.email, ...formerEmails])].map((email) =>
      bankChangeMail({ ...person, email }, accountInShort(after), actor.name),
    ),
  };
}

function findOwnOrAsAdmin(db: Db, actor: Actor, employeeId: string): Promise<Person> {
  if (personKey(employeeId) !== actor.key) requirePermission(actor, "manage:people");
  return findPerson(db, employeeId);
}

/** Details are masked even for their owner. Only a pay run's files and a person's data export have them in full. */
export async function getBankDetails(actor: Actor, employeeId: string): Promise<BankDetails> {
  const { bankDetails, key } = await findOwnOrAsAdmin(read(), actor, employeeId);
  return maskedBankDetails(openBankDetails(bankDetails, key));
}

export function changeBankDetails(actor: Actor, employeeId: string, change: BankChange): Promise<void> {
  return writePeople(async ({ tx }) => {
    const person = await findOwnOrAsAdmin(tx, actor, employeeId);
    const plan = planBankChange(actor, person, change, (await loadFormerAddresses(tx, person.key))(person.key));
    if (!plan) return;
    requireConfirmed(actor);
    await tx.person.update({ where: { key: person.key }, data: plan.columns });
    await record(tx, actor, plan.event);
    await queueMail(tx, plan.mails);
  });
}
