import { addDays, monthOf, utcDay } from "@/domain/dates/calendar";
import { write } from "@/infra/db/client";
import { finishBulk, insertRows, prepareForBulk } from "@/infra/db/sql";
import { enqueue } from "@/infra/queue/queue";
import { newId, newToken } from "@/infra/tokens";
import { append } from "../history/record";
import { KINDS_OF_EXPENSE, addEveryKind } from "./every-kind";
import { MISTAKEN_RECEIPTS, uploadMistakes } from "./mistakes";
import { addSampleRates, paySampleMonth } from "./month-ends";
import { ADMIN, FINANCE, MANAGER, addPeople, emailOf } from "./sample-people";
import { pick, sampleDays, sampleReceipt, seededRandom } from "./sample-receipts";
import { sampleRows, sampleStatus, storePicture } from "./sample-rows";
import { importSampleStatement } from "./sample-statement";
import { addManagerSteps } from "./sample-steps";

/** Beyond this many receipts, rows share an image, and so also its merchant, date and amount. */
const MAX_PICTURES = 360;
/** The number of receipts to spread over three years so that every month has one. */
const MIN_SPREAD = 45;
const BATCH = 30_000;
/** The number of expenses that are created through the services. A demo too small for them has none. */
const SPECIAL = MISTAKEN_RECEIPTS + 2 * KINDS_OF_EXPENSE;

/** Fills an empty data folder with a sample company, and returns one sign-in for each role. */
export async function fillDemo(total: number, onProgress: (done: number) => void) {
  const count = total > SPECIAL ? total - SPECIAL : total;
  const password = newToken().slice(0, 12);
  const employees = await addPeople(Math.max(8, Math.floor(total / 200)), password);
  const random = seededRandom(1);
  const today = utcDay(new Date());
  const reviewedUpTo = addDays(today, -30);
  const pictures = Math.min(count, MAX_PICTURES);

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
        "ExpenseFile",
        batch.map((rows) => rows.file),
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
      // A small demo's pending receipts go through real OCR. All other rows get a prepared reading.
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

  const days = sampleDays(
    pictures,
    count === pictures ? Math.max(0, Math.min(Math.floor(count / 4), count - MIN_SPREAD)) : 0,
    today,
  );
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
  await write(finishBulk);
  if (count < total) {
    const [first = FINANCE, second = FINANCE] = employees;
    await addEveryKind([second, first], pictures, today, true);
    await addEveryKind([first, second], pictures + KINDS_OF_EXPENSE, today, false);
    await uploadMistakes(employees, pictures + 2 * KINDS_OF_EXPENSE, today, random);
    await importSampleStatement(FINANCE, seq, today);
  }
  await addManagerSteps(seq);
  onProgress(total);
  return [ADMIN, FINANCE, ...employees.slice(0, 1), MANAGER].map((person) => ({
    role: person === MANAGER ? "manager" : person.role,
    email: emailOf(person),
    password,
  }));
}
