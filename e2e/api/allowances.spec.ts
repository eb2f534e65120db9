import { Pdf } from "@/infra/pictures/pdf";
import { textLayerOf } from "@/infra/reading/text-layer";
import { CLAIM } from "../support/files";
import { ALLOWANCES, MONTH, newCompany } from "../support/month-end";
import { expect, test } from "../support/test";

const JOURNEY = { kind: "mileage", expense_date: "2026-02-27", distance: "101", vehicle: "car" };
const STAY = { kind: "per_diem", place: "Sampleland", start: "2026-02-02", end: "2026-02-05" };
const enter = (caller, entry, headers) => caller.json("POST", "/receipts", entry, headers);
const entered = async (caller, entry) => (await enter(caller, entry)).body;

async function company(newApp, more = {}) {
  const made = await newCompany(newApp, { ...ALLOWANCES, ...more });
  return { ...made, ann: await made.app.person() };
}

test("mileage is worked out from the rate of its day, cannot be typed over, and is entered once", async ({
  newApp,
}) => {
  const { app, admin, ann } = await company(newApp);
  expect((await admin.get("/settings")).body).toMatchObject(ALLOWANCES);
  const key = { "idempotency-key": "once" };
  const { status, body: journey } = await enter(ann, { ...JOURNEY, trip: "Fair" }, key);
  expect([status, journey]).toMatchObject([
    201,
    {
      kind: "mileage",
      amount_cents: 5808,
      owed_cents: 5808,
      currency: "USD",
      status: "pending_review",
      trip: "Fair",
      files: [],
      flags: [],
      stored_path: "",
    },
  ]);
  expect((await enter(ann, { trip: "Fair", ...JOURNEY }, key)).body.id).toBe(journey.id);
  expect((await enter(ann, { ...JOURNEY, distance: "5" }, key)).status).toBe(422);
  expect((await enter(ann, { ...JOURNEY, employee_id: "other" })).status).toBe(403);

  const van = (expense_date) => entered(ann, { ...JOURNEY, vehicle: "Van", distance: "12,5", expense_date });
  expect([(await van("2026-02-14")).amount_cents, (await van("2026-02-15")).amount_cents]).toEqual([625, 750]);
  expect((await entered(ann, JOURNEY)).flags).toMatchObject([{ kind: "duplicate_claim", receipt_id: journey.id }]);
  expect((await entered(app.service, { ...JOURNEY, employee_id: "colleague" })).flags).toEqual([]);

  const edit = async (fields) => (await ann.patch(`/receipts/${journey.id}`, fields)).body;
  for (const fields of [
    { amount: "500" },
    { currency: "EUR" },
    { refund: true },
    { paid_by: "company" },
    { place: "x" },
  ])
    expect(Object.keys((await edit(fields)).fields)).toContain(Object.keys(fields)[0]);
  await admin.patch("/settings", { mileage_rates: [{ ...ALLOWANCES.mileage_rates[0], rate: 1 }] });
  expect(await edit({ amount: "58.08", description: "To the fair" })).toMatchObject({ amount_cents: 5808, version: 2 });
  expect((await edit({ distance: 10 })).amount_cents).toBe(1000);
  expect((await app.cli(["verify"])).code).toBe(0);
});

test("the yearly tier counts over all cars in the order of sending, and cannot be used twice", async ({ newApp }) => {
  const { app, finance, ann } = await company(newApp, { mileage_year_start: "04-06" });
  const drive = (distance, more) => entered(ann, { ...JOURNEY, distance, ...more });
  const draft = await drive(200, { draft: true, expense_date: "2025-05-01" });
  await drive(5000, { vehicle: "bicycle" });
  const long = await drive(900, { vehicle: "van" });
  expect([draft.amount_cents, long.amount_cents]).toEqual([11_500, 54_000]);
  expect((await ann.setStatus(draft, "pending_review")).body).toMatchObject({
    amount_cents: 5750 + 2500,
    mileage: {
      distance_before: "900",
      parts: [
        { distance: "100", rate: "0.575" },
        { distance: "100", rate: "0.25" },
      ],
    },
  });
  expect((await drive(100, { expense_date: "2026-04-05" })).amount_cents).toBe(2500);
  expect((await drive(100, { expense_date: "2026-04-06" })).amount_cents).toBe(5750);
  expect((await ann.patch(`/receipts/${long.id}`, { distance: "1000" })).body.amount_cents).toBe(54_000 + 2500);

  await finance.setStatus(long, "rejected");
  expect((await drive(700)).amount_cents).toBe(40_250);
  expect((await finance.setStatus(long, "approved")).body).toMatchObject({
    code: "stale",
    detail: expect.stringContaining("320.00"),
  });
  expect((await finance.setStatus(long, "pending_review")).body.amount_cents).toBe(200 * 60 + 800 * 25);
  expect((await app.cli(["verify"])).code).toBe(0);
});

test("a per diem may come to nothing, and one that overlaps its owner's other is flagged", async ({ newApp }) => {
  const { app, finance, ann } = await company(newApp);
  const stay = await entered(ann, { ...STAY, provided: { "2026-02-03": ["breakfast"] } });
  expect(stay).toMatchObject({ kind: "per_diem", amount_cents: 8400, expense_date: STAY.end, flags: [] });
  expect((await entered(finance, { ...STAY, employee_id: "colleague" })).flags).toEqual([]);
  const fed = await entered(ann, { ...STAY, start: STAY.end, provided: { [STAY.end]: ["lunch", "dinner"] } });
  expect(fed).toMatchObject({ amount_cents: 0, flags: [{ kind: "duplicate_claim", receipt_id: stay.id }] });
  expect((await ann.patch(`/receipts/${stay.id}`, { end: "2026-02-04" })).body).toMatchObject({
    amount_cents: 5400,
    expense_date: "2026-02-04",
    flags: [],
  });

  for (const one of [stay, fed]) expect((await finance.setStatus(one, "approved")).status).toBe(200);
  expect((await finance.json("POST", "/pay-runs", MONTH)).body).toMatchObject({ total_cents: 5400, receipt_count: 2 });
  expect((await app.cli(["verify"])).code).toBe(0);
});

test("a lost receipt needs its reason, and is flagged until a file turns up", async ({ app }) => {
  const ann = await app.person();
  const lost = { kind: "receipt", ...CLAIM };
  expect(Object.keys((await enter(ann, lost)).body.fields)).toEqual(["description"]);
  expect(
    (await ann.setStatus(await entered(ann, { ...lost, draft: true, amount: "1" }), "pending_review")).status,
  ).toBe(422);
  const expense = await entered(ann, { ...lost, description: "It blew away" });
  expect(expense).toMatchObject({ flags: [{ kind: "no_receipt" }], reading: { status: "done" }, file_size: 0 });
  expect((await ann.patch(`/receipts/${expense.id}`, { description: "" })).status).toBe(422);
  expect((await ann.addFile(expense)).body.flags).toEqual([]);
});

test("bad entries and bad rates get a 422 that names them, and change nothing", async ({ newApp }) => {
  const { admin, ann } = await company(newApp);
  const [car] = ALLOWANCES.mileage_rates;
  const [land] = ALLOWANCES.per_diem_rates;
  const entries = [
    [{ ...JOURNEY, expense_date: "2024-12-31" }, "expense_date", "no mileage rate for car on 31 Dec 2024"],
    [{ ...JOURNEY, vehicle: "boat" }, "vehicle", "car, van, bicycle"],
    [{ ...JOURNEY, distance: "1,234" }, "distance", "could mean"],
    [{ ...JOURNEY, distance: undefined }, "distance", "Give the distance"],
    [{ ...JOURNEY, amount: "1" }, "amount", "worked out"],
    [{ ...JOURNEY, distanse: "1" }, "distanse", "cannot be set"],
    [{ ...STAY, start: "2025-12-31" }, "start", "no per diem rate"],
    [{ ...STAY, provided: { "2026-02-03": ["tea"] } }, "provided", "breakfast, lunch, dinner"],
    [{ kind: "gift" }, "kind", "receipt, mileage, per_diem"],
  ];
  const settings = [
    [{ mileage_rates: [car, { ...car, vehicle: "Car" }] }, "mileage_rates", "two rates"],
    [{ mileage_rates: [car, { ...car, rate: "-1" }] }, "mileage_rates", "Row 2"],
    [{ per_diem_rates: [{ ...land, lunch: "1.2345" }] }, "per_diem_rates", "lunch of Sampleland"],
    [{ mileage_year_start: "02-29" }, "mileage_year_start", "04-06"],
  ];
  const expectRefused = ({ status, body }, field, why) =>
    expect([status, body.fields]).toEqual([422, { [field]: expect.stringContaining(why) }]);
  for (const [entry, ...fault] of entries) expectRefused(await enter(ann, entry), ...fault);
  for (const [change, ...fault] of settings) expectRefused(await admin.patch("/settings", change), ...fault);
  expect([(await ann.get("/receipts")).body, (await admin.get("/settings")).body]).toMatchObject([[], ALLOWANCES]);
});

test("the month's PDF shows each sum worked out", async ({ newApp }) => {
  const { ann } = await company(newApp);
  await enter(ann, { ...STAY, provided: { "2026-02-05": ["breakfast"] } });
  await enter(ann, JOURNEY);
  const [, stay, journey] = await Pdf.open((await ann.get("/reports/monthly?month=2026-02&format=pdf")).bytes, (pdf) =>
    Array.from({ length: pdf.pages }, (_, index) =>
      textLayerOf(pdf, index + 1)
        .fragments.map(({ text }) => text)
        .join(" "),
    ),
  );
  expect(stay).toContain(
    "2 days at 30.00 60.00 USD 5 Feb 2026 1 travel day at 15.00, less 6.00 for breakfast 9.00 USD Total 84.00 USD",
  );
  expect(journey).toContain("101 mi × 0.575 USD Total 58.08 USD");
});
