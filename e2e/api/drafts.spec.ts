import { uniquePdf } from "../support/files";
import { expect, test } from "../support/test";
import { tillPdf, tillPhoto } from "../support/till";

test("a batch makes drafts that fill themselves in, and a bad file holds back no other", async ({ newApp }) => {
  const app = await newApp.running({ WORKERS: "1", MAX_UPLOAD_BYTES: "500000" });
  const employee = await app.person();
  const files = {
    "cafe.jpg": await tillPhoto(),
    "notes.pdf": Buffer.from("words"),
    "huge.pdf": Buffer.concat([uniquePdf(), Buffer.alloc(500_000)]),
    "cab.pdf": await tillPdf({ shop: "Bluebird Cabs", cents: 4210, number: 77001, time: "18:05" }),
  };
  const send = () => employee.batch(files, {}, { "idempotency-key": "monday" });
  const { status, body } = await send();
  expect([status, body.map(({ filename }) => filename)]).toEqual([200, Object.keys(files)]);
  expect(body.map(({ receipt, error }) => receipt?.status ?? error.code)).toEqual([
    "draft",
    "bad_file",
    "too_large",
    "draft",
  ]);

  const found = { merchant: "Harbour Lane Cafe", amount_cents: 1845, currency: "USD", expense_date: "2026-02-27" };
  const cafe = await employee.read(body[0].receipt);
  expect(cafe).toMatchObject({ ...found, version: 1, flags: [], reading: { ...found, status: "done" } });
  expect(cafe.read_fields).toEqual(["merchant", "amount", "currency", "expense_date", "category"]);
  expect((await employee.read(body[3].receipt)).amount_cents).toBe(4210);
  expect((await employee.get("/receipts?q=PISTACHIO harbour")).body).toMatchObject([{ id: cafe.id }]);
  expect((await employee.setStatus(cafe, "pending_review")).status).toBe(200);

  expect((await send()).body[0].receipt.id).toBe(cafe.id);
  expect(await app.data.files()).toHaveLength(2);
});

test("a batch of 31 files is refused whole", async ({ newApp }) => {
  const app = await newApp.running();
  const files = (count) =>
    Object.fromEntries(Array.from({ length: count }, (_, place) => [`${place}.pdf`, uniquePdf()]));
  expect((await app.service.batch(files(31), { employee_id: "e" })).body.code).toBe("too_many_files");
  expect(await app.data.files()).toEqual([]);
  expect((await app.service.batch(files(30), { employee_id: "e" })).body).toHaveLength(30);
});

test("reading keeps what was typed, leaves a sent receipt alone, and suggests the usual category", async ({
  newApp,
}) => {
  const app = await newApp.running();
  const employee = await app.person();
  const sent = await employee.receipt({ amount: "20", category: "meals" }, { bytes: await tillPdf({ number: 1 }) });
  const draft = await employee.draft({ amount: "9.99" }, { bytes: await tillPdf({ cents: 3300, time: "09:02" }) });
  await employee.patch(`/receipts/${draft.id}`, { expense_date: "2026-01-05" });
  await app.stop();
  await app.start({ WORKERS: "1" });

  expect(await employee.read(sent)).toMatchObject({ amount_cents: 2000, reading: { amount_cents: 1845 } });
  expect(await employee.read(draft)).toMatchObject({
    merchant: "Harbour Lane Cafe",
    amount_cents: 999,
    expense_date: "2026-01-05",
    category: "meals",
    read_fields: ["merchant", "currency", "category"],
  });
  expect((await employee.get(`/receipts/${draft.id}/history`)).body.at(-1)).toMatchObject({
    actor: "SYSTEM",
    action: "read",
  });
});
