import { OPERATOR, type Actor, type Role } from "@/domain/access";
import { addDays, monthOf, utcDay } from "@/domain/calendar";
import { conflict } from "@/domain/errors";
import { changesBetween } from "@/domain/history";
import { write } from "@/infra/db/client";
import { insertRows, prepareForBulk } from "@/infra/db/sql";
import { hashPassword } from "@/infra/passwords";
import { enqueue } from "@/infra/queue/queue";
import { newId, newToken } from "@/infra/tokens";
import { saveSettings } from "../company/settings";
import { append, historyRow } from "../history/record";
import { planBankChange } from "../people/bank";
import { addSampleRates, paySampleMonth } from "./month-ends";
import { pick, sampleDays, sampleReceipt, seededRandom } from "./sample-receipts";
import { sampleRows, sampleStatus, storePicture } from "./sample-rows";
import { FIRST_NAMES, LAST_NAMES } from "./sample-shops";

/** Beyond this many receipts, rows share a picture, and with it the merchant, date and amount that it shows. */
const MOST_PICTURES = 360;
const BATCH = 30_000;

const samplePerson = (key: string, name: string, role: Role) => ({ key, employeeId: key, name, role });
const ADMIN = samplePerson("admin-1", "Sample Admin", "admin");
const FINANCE = samplePerson("finance-1", "Sample Finance", "finance");
const emailOf = ({ key }: Actor) => `${key}@example.com`;

/** The routing number passes the check, and is no bank's. */
const SAMPLE_BANK = "123456780";

function sampleAccount(person: Actor, index: number) {
  const account = { routing_number: SAMPLE_BANK, account_number: String(70_001_000 + index * 37) };
  return planBankChange(OPERATOR, { ...person, email: null, bankDetails: null }, account)?.columns;
}

async function addPeople(count: number, password: string) {
  const employees = Array.from({ length: count }, (_, index) => {
    const name = `${FIRST_NAMES[index % FIRST_NAMES.length]} ${LAST_NAMES[index % LAST_NAMES.length]}`;
    return samplePerson(`emp-${index + 1}`, name, "employee");
  });
  const people = [ADMIN, FINANCE, ...employees];
  const passwordHash = await hashPassword(password);
  await write(async (tx) => {
    if ((await tx.person.count()) > 0)
      throw conflict("not_empty", "The demo fills only an empty data folder, and this one has people in it.");
    await tx.person.createMany({
      data: people.map((person, index) => ({
        ...person,
        email: emailOf(person),
        passwordHash,
        ...sampleAccount(person, index),
      })),
    });
    const added = people.map((person) => {
      const changes = changesBetween(
        {},
        { employee_id: person.key, name: person.name, email: emailOf(person), role: person.role },
      );
      return historyRow(OPERATOR, { subject: "person", subjectId: person.key, action: "added", changes });
    });
    await append(tx, added);
    await saveSettings(tx, OPERATOR, {
      company_name: "Sample Company",
      routing_number: SAMPLE_BANK,
      company_id: "1000000000",
      category_limits: { meals: "60.00" },
    });
  });
  return employees;
}

/** Fills an empty data folder with a sample company, and gives one sign-in for each role. */
export async function fillDemo(count: number, onProgress: (done: number) => void) {
  const password = newToken().slice(0, 12);
  const employees = await addPeople(Math.max(8, Math.floor(count / 200)), password);
  const random = seededRandom(1);
  const today = utcDay(new Date());
  const reviewedUpTo = addDays(today, -30);
  const pictures = Math.min(count, MOST_PICTURES);

  let batch: ReturnType<typeof sampleRows>[] = [];
  let seq = 0;
  const flush = async () => {
    await write(async (tx) => {
      await prepareForBulk(tx);
      await insertRows(
        tx,
        "Receipt",
        batch.map((rows) => rows.receipt),
      );
      await insertRows(
        tx,
        "ReceiptText",
        batch.map((rows) => rows.text),
      );
      await append(
        tx,
        batch.flatMap((rows) => rows.history),
      );
      // The queue of a small demo is really read. All other rows are given what their picture says.
      const isRead = ({ receipt }: (typeof batch)[number]) => count === pictures && receipt.status === "pending_review";
      await insertRows(
        tx,
        "Reading",
        batch.filter((rows) => !isRead(rows)).map((rows) => rows.reading),
      );
      for (const { receipt } of batch.filter(isRead))
        await enqueue(tx, { kind: "read", subject: receipt.id, priority: "whenever" });
    });
    batch = [];
  };

  const days = sampleDays(pictures, count === pictures ? Math.floor(count / 4) : 0, today);
  await addSampleRates(FINANCE, days[0] ?? today, today);
  for (const [index, day] of days.entries()) {
    const picture = await storePicture(sampleReceipt(index + 1, day, random));
    for (let id = picture.id; seq < Math.round(((index + 1) * count) / pictures); id = newId()) {
      const status = sampleStatus(day > reviewedUpTo, random);
      batch.push(
        sampleRows({ seq: ++seq, id, picture, owner: pick(employees, random), reviewer: FINANCE, status }, random),
      );
      if (batch.length === BATCH) await flush();
    }
    if (monthOf(days[index + 1] ?? day) !== monthOf(day)) {
      await flush();
      await paySampleMonth(FINANCE, monthOf(day), today);
    }
    onProgress(seq);
  }
  await flush();
  return [ADMIN, FINANCE, ...employees.slice(0, 1)].map((person) => ({
    role: person.role,
    email: emailOf(person),
    password,
  }));
}
