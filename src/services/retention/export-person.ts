// Exports all data held on one person as a ZIP.
import { OPERATOR } from "@/domain/people/actor";
import { openBankDetails } from "@/infra/bank-details";
import { linesBetween } from "@/infra/db/card-queries";
import { read, write } from "@/infra/db/client";
import { expensesBySeq } from "@/infra/db/expense-rows";
import { readTextsOf } from "@/infra/db/file-queries";
import type { HistoryEntry, Person } from "@/infra/db/generated/client";
import { nullIfMissing, readStored } from "@/infra/files/store";
import { inSlices } from "@/infra/slices";
import { listAdjustments } from "../balances/adjustments";
import { balanceOf } from "../balances/balances";
import { presentLine } from "../cards/list";
import { getHistory } from "../expenses/get";
import { presentExpense } from "../expenses/present";
import { presentEntry, record } from "../history/record";
import { asActor, findPerson, loadPersonWithLinks } from "../people/rows";
import { zipChunks, type ZipEntry } from "../reports/zip";

const asJson = (name: string, value: unknown): ZipEntry => ({
  name,
  content: [JSON.stringify(value, (_, one: unknown) => (typeof one === "bigint" ? Number(one) : one), 2)],
});

/** The ZIP goes to someone who has no access to the docs. */
const README = `This is all that Chitbook holds on you. The .json files are text, and open in a browser or an editor.

person.json      Your details, bank account, addresses, cards and keys.
expenses.json    Your expenses, each with its history and the text that was read from its files.
receipts/        The files of those expenses, as they were uploaded. Each is named by its id in expenses.json.
mail/            The mail that you sent in, if any.
payments.json    What each pay run paid you, and into which account.
balance.json     What you are owed or owe, with your advances, repayments and write-offs.
card-lines.json  The lines of your company card, if you had one.
history.json     What was changed about you, and what you did.

An amount whose name ends in _cents is in the currency's smallest unit. Times are in UTC.
`;

const withSubject = (entry: HistoryEntry) => ({
  subject: entry.subject,
  subject_id: entry.subjectId,
  ...presentEntry(entry),
});

async function* entriesOf(person: Person): AsyncIterable<ZipEntry> {
  const { key, employeeId } = person;
  const db = read();
  // Export with an employee's access, so that nothing about other people's expenses is included.
  const asOwner = { ...asActor(person), role: "employee" as const };
  const theirs = { where: { personKey: key } };
  const expenses = [] as object[];
  const missing = [] as string[];
  async function* stored(name: string, storedPath: string): AsyncIterable<ZipEntry> {
    const content = await readStored(storedPath).catch(nullIfMissing);
    if (content) yield { name, content };
    else missing.push(`${name}\n`);
  }
  yield { name: "README.txt", content: [README] };
  for await (const some of inSlices(
    await db.receipt.findMany({ where: { ownerKey: key }, select: { seq: true } }),
    100,
  ))
    for (const row of await expensesBySeq(
      db,
      some.map(({ seq }) => seq),
    )) {
      const readTexts = await readTextsOf(db, [row]);
      const texts = row.files.map(({ id }) => readTexts.get(id) ?? "");
      expenses.push({ ...presentExpense(asOwner, row), read_texts: texts, history: await getHistory(asOwner, row.id) });
      for (const { storedPath } of row.files) yield* stored(`receipts/${storedPath.split("/").at(-1)}`, storedPath);
    }
  yield asJson("expenses.json", expenses);
  const mails = await db.receivedMail.findMany({
    where: { OR: [theirs.where, { personKey: null, sender: person.email ?? "-" }] },
  });
  for (const { digest, storedPath } of mails) if (storedPath) yield* stored(`mail/${digest}.eml`, storedPath);
  const payees = await db.payee.findMany({
    ...theirs,
    include: { run: { select: { month: true, status: true, currency: true, paidAt: true, id: true } } },
  });
  const keys = await db.apiKey.findMany(theirs);
  yield asJson("person.json", {
    ...(await loadPersonWithLinks(db, key)),
    created_at: person.createdAt,
    bank_details: openBankDetails(person.bankDetails, key),
    other_addresses: (await db.senderAddress.findMany(theirs)).map(({ address }) => address),
    cards: (await db.cardHolder.findMany(theirs)).map(({ card, holder }) => ({ card, holder })),
    keys: keys.map(({ label, createdAt, revokedAt }) => ({ label, created_at: createdAt, revoked_at: revokedAt })),
    sessions: (await db.session.findMany(theirs)).map(({ expiresAt }) => ({ expires_at: expiresAt })),
    mail: mails.map(({ digest, sender, subject, receivedAt, refusal }) => ({
      id: digest,
      sender,
      subject,
      at: receivedAt,
      refusal,
    })),
  });
  yield asJson(
    "payments.json",
    payees.map(({ run, total, bankDetails, returnedAt }) => ({
      ...{ pay_run_id: run.id, month: run.month, status: run.status, currency: run.currency, paid_at: run.paidAt },
      ...{ total_cents: total, returned_at: returnedAt, bank_details: openBankDetails(bankDetails, key) },
    })),
  );
  yield asJson("balance.json", {
    ...(await balanceOf(db, person)),
    adjustments: await listAdjustments(asOwner, employeeId),
  });
  yield asJson("card-lines.json", (await linesBetween(db, [key], "", "9999")).map(presentLine));
  const about = await db.historyEntry.findMany({ where: { subjectId: { in: [key, ...keys.map(({ id }) => id)] } } });
  const done = await db.historyEntry.findMany({ where: { actor: employeeId } });
  yield asJson("history.json", {
    about_them: about.filter(({ subject }) => ["person", "key"].includes(subject)).map(withSubject),
    done_by_them: done.map(({ at, subject, subjectId, action }) => ({ at, subject, subject_id: subjectId, action })),
  });
  if (missing.length > 0)
    yield { name: "MISSING.txt", content: ["These files are missing from storage:\n", ...missing] };
}

/** The export is recorded in the history, because it contains the full account number. */
export async function exportPerson(employeeId: string): Promise<AsyncIterable<Uint8Array>> {
  const person = await findPerson(read(), employeeId);
  await write((tx) => record(tx, OPERATOR, { subject: "person", subjectId: person.key, action: "exported" }));
  return zipChunks(entriesOf(person));
}
