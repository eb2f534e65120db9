import { readdirSync } from "node:fs";
import path from "node:path";
import { payoutOf } from "@/domain/approvals/payout";
import { conflict } from "@/domain/errors/errors";
import type { Changes } from "@/domain/history/history";
import { formatMoney } from "@/domain/money/money";
import { OPERATOR, personKey } from "@/domain/people/actor";
import { NO_BANK_DETAILS } from "@/domain/people/bank-details";
import { replaceAddress } from "@/domain/text/replace-address";
import { counted } from "@/domain/text/text";
import { read, type Db } from "@/infra/db/client";
import { compact } from "@/infra/db/compact";
import { expensesBySeq } from "@/infra/db/expense-rows";
import type { Person } from "@/infra/db/generated/client";
import { queue } from "@/infra/queue/queue";
import { decrypt } from "@/infra/secret";
import { settings } from "@/infra/settings";
import { inSlices } from "@/infra/slices";
import { balanceOf, unpaidItems } from "../balances/balances";
import { record } from "../history/record";
import { rewrite, without } from "../history/rewrite";
import { writePeople } from "../people/import-batches";
import { findPerson } from "../people/rows";
import { changesOf } from "../verify/finding";
import { requireVerified } from "../verify/verify";
import { writeThenPause } from "./pace";
import { EXPENSES_AT_ONCE, finishRemovals, removeExpenses, removeFormerDrafts, removeUnusedMail } from "./remove";
import { reseal } from "./runs";

const PERSONAL_FIELDS = ["email", "address", "card", "label", ...Object.keys(NO_BANK_DETAILS)];

async function countOwed(db: Db, { key }: Person, home: string): Promise<number> {
  let count = await db.payLine.count({ where: { run: { status: "open" }, receipt: { ownerKey: key } } });
  for (const status of ["pending_review", "approved"] as const)
    for await (const [, { owed = 0 }] of unpaidItems(db, home, status, key)) if (owed > 0) count++;
  return count;
}

async function findLeaver(db: Db, employeeId: string): Promise<Person> {
  const person = await findPerson(db, employeeId);
  if (person.active) throw conflict("invalid_transition", `${person.name} is still active. Deactivate them first.`);
  const {
    currency,
    to_pay_cents: toPay,
    in_run_cents: inRun,
    in_review_cents: inReview,
    unconverted,
  } = await balanceOf(db, person);
  const refusal = (why: string) => conflict("invalid_transition", `${person.name} ${why}`);
  if (toPay < 0) throw refusal(`still owes ${formatMoney(-toPay, currency)}. Record a repayment or a write-off first.`);
  if (inReview < 0) throw refusal(`owes ${formatMoney(-inReview, currency)} for what is in review. Decide it first.`);
  if (toPay + inRun + inReview > 0) {
    const count = await countOwed(db, person, currency);
    throw refusal(
      `is still owed money for ${count > 0 ? counted(count, "expense") : "an adjustment"}, ${formatMoney(toPay + inRun + inReview, currency)} in all. Pay, reject or cancel all of it first.`,
    );
  }
  const drafts = await db.receipt.findMany({
    where: { ownerKey: person.key, status: "draft", submittedAt: { not: null } },
    select: { seq: true },
  });
  const takenBack = await expensesBySeq(
    db,
    drafts.map(({ seq }) => seq),
  );
  if (takenBack.some((row) => payoutOf(row) < 0))
    throw refusal("owes money for an expense that they took back. Put it back in review, and decide it first.");
  if (unconverted > 0)
    throw refusal(
      `is still owed money, or owes some, for ${counted(unconverted, "expense")} with no rate. Add the rate first.`,
    );
  return person;
}

/** Returns every address the person has had, except those that now belong to someone else. */
async function addressesEverOf(db: Db, { key, email }: Person): Promise<string[]> {
  const entries = await db.historyEntry.findMany({ where: { subjectId: key, subject: "person" } });
  const recorded = entries.map(changesOf).flatMap((changes) => [changes.email?.to, changes.address?.to]);
  const others = (await db.senderAddress.findMany({ where: { personKey: key } })).map(({ address }) => address);
  const all = [...new Set([email, ...recorded, ...others].filter((one) => typeof one === "string"))];
  const taken = await db.person.findMany({ where: { email: { in: all }, key: { not: key } } });
  return all.filter((address) => !taken.some((other) => other.email === address));
}

/** Redacts the addresses in mail senders and comments. An expense's own fields stay: they are accounting records. */
async function redactExpenseHistory(addresses: string[]): Promise<void> {
  const where = { subject: "receipt", OR: addresses.map((address) => ({ changes: { contains: address } })) };
  const redact = (text: string) => addresses.reduce((all, address) => replaceAddress(all, address, "(erased)"), text);
  const redactedFields = (changes: Changes) =>
    ["mail_from", "comment"].flatMap((name) =>
      name in changes ? [[name, { from: null, to: redact(String(changes[name]?.to)) }] as const] : [],
    );
  for await (const some of inSlices(await read().historyEntry.findMany({ where, select: { seq: true } }), 200))
    await writeThenPause(async (tx) =>
      rewrite(
        tx,
        await tx.historyEntry.findMany({ where: { seq: { in: some.map(({ seq }) => seq) } } }),
        (content) => ({
          ...content,
          changes: { ...content.changes, ...Object.fromEntries(redactedFields(content.changes)) },
        }),
      ),
    );
}

/** Runs last, because the other steps need the addresses if they are interrupted and rerun. */
async function removeFromPerson(tx: Db, employeeId: string, addresses: string[]): Promise<void> {
  const { key } = await findLeaver(tx, employeeId);
  const theirs = { where: { personKey: key } };
  const keys = await tx.apiKey.findMany(theirs);
  const entries = await tx.historyEntry.findMany({ where: { subjectId: { in: [key, ...keys.map(({ id }) => id)] } } });
  const ofThem = entries.filter(({ subject }) => ["person", "key"].includes(subject));
  await rewrite(tx, ofThem, (content) => ({ ...content, changes: without(content.changes, PERSONAL_FIELDS) }));
  await tx.apiKey.deleteMany(theirs);
  await tx.session.deleteMany(theirs);
  await tx.oneTimeLink.deleteMany(theirs);
  await tx.senderAddress.deleteMany(theirs);
  await tx.cardHolder.deleteMany(theirs);
  await tx.assistant.deleteMany({ where: { OR: [{ personKey: key }, { assistantKey: key }] } });
  await tx.signInAttempt.deleteMany({
    where: { email: { in: [`code ${key}`, ...addresses.flatMap((one) => [one, `reset ${one}`])] } },
  });
  await tx.receivedMail.deleteMany({ where: { personKey: null, sender: { in: addresses } } });
  await tx.receivedMail.updateMany({ where: { sender: { in: addresses } }, data: { sender: "(erased)" } });
  await queue
    .get()
    .revise(tx, "mail", (job) =>
      addresses.some((one) => job.subject === one || (job.payload && decrypt(job.payload, "mail").includes(` ${one}.`)))
        ? null
        : job,
    );
  const data = {
    email: null,
    passwordHash: null,
    secondFactor: null,
    bankDetails: null,
    bankChangedAt: null,
    bankEnteredBy: null,
  };
  await tx.person.update({ where: { key }, data: { ...data, standInKey: null, standInUntil: null } });
  await record(tx, OPERATOR, { subject: "person", subjectId: key, action: "erased" });
}

/** Returns the paths of the database copies that upgrades left beside it. */
export function migrationCopies(): string[] {
  const { DATABASE_FILE: file, POSTGRES_URL } = settings();
  const names = readdirSync(POSTGRES_URL ? settings().DATA_DIR : path.dirname(file));
  return names
    .filter((name) => name.startsWith(`${path.basename(file)}.before-`))
    .map((name) => path.join(path.dirname(file), name));
}

/** Erases a leaver's data, except accounting records. Without `isForReal` it is a dry run that checks and counts. */
export async function erasePerson(employeeId: string, isForReal: boolean) {
  const person = await findLeaver(read(), employeeId);
  const { key } = person;
  const drafts = await read().receipt.findMany({
    where: { ownerKey: key, submittedAt: null },
    select: { seq: true, id: true },
  });
  const openLines = await read().cardLine.count({
    where: { personKey: key, amount: { gt: 0 }, setAside: null, matches: { none: {} } },
  });
  const result = { name: person.name, drafts: drafts.length, openLines };
  if (!isForReal) return result;

  await requireVerified();
  const addresses = await addressesEverOf(read(), person);
  for await (const some of inSlices(drafts, EXPENSES_AT_ONCE))
    await writeThenPause(async (tx, unit) => {
      const rows = await expensesBySeq(
        tx,
        some.map(({ seq }) => seq),
      );
      await removeExpenses(
        unit,
        rows.filter(({ submittedAt }) => !submittedAt),
      );
    });
  await removeFormerDrafts((owner) => personKey(owner) === key);
  await removeUnusedMail({ personKey: key });
  const where = { personKey: key, bankDetails: { not: null } };
  for (const { run } of await read().payee.findMany({ where, select: { run: { select: { seq: true, id: true } } } }))
    await writeThenPause((tx) =>
      reseal(tx, run.id, () =>
        tx.payee.updateMany({ where: { ...where, runSeq: run.seq }, data: { bankDetails: null, bankChangedAt: null } }),
      ),
    );
  await redactExpenseHistory(addresses);
  await writePeople(({ tx }) => removeFromPerson(tx, employeeId, addresses));
  await finishRemovals();
  await compact();
  return result;
}
