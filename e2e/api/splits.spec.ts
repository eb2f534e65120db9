import ExcelJS from "exceljs";
import { uniquePdf } from "../support/files";
import { IBANS, MONTH, approved, close, exportOf, newCompany } from "../support/month-end";
import { cents, rowsOf } from "../support/tables";
import { expect, test } from "../support/test";

const LINES = [
  { amount: "70" },
  { amount: "20", category: "meals", project: "Apollo" },
  { amount: "10", personal: true },
];
const HOTEL = { merchant: "Hotel", amount: "100", tax: "10", category: "lodging", lines: JSON.stringify(LINES) };
const makeRun = async (finance) => (await finance.json("POST", "/pay-runs", MONTH)).body;
const messagesOf = ({ flags }, wanted) => flags.filter(({ kind }) => kind === wanted).map(({ message }) => message);

/** What the journals of some runs leave on each account, with debits above zero. */
async function balancesOf(finance, ...runs) {
  const balances = {};
  for (const run of runs)
    for (const row of rowsOf(await exportOf(finance, run, "quickbooks")))
      balances[row["Account Name"]] =
        (balances[row["Account Name"]] ?? 0) + cents([row], "Debits") - cents([row], "Credits");
  return balances;
}

test("bad input names its field and changes nothing, and only released fields are checked for spelling", async ({
  app,
}) => {
  const ann = await app.person();
  const expense = await ann.receipt({ ...HOTEL, tip: "2", tag: "x", trip: "Berlin" });
  for (const [edit, field] of [
    [{ amount: "99" }, "lines"],
    [{ tax: "101" }, "tax"],
    [{ lines: [{ amount: "1" }] }, "lines"],
    [{ charged: "5" }, "charged"],
  ]) {
    const { status, body } = await ann.patch(`/receipts/${expense.id}`, { ...edit, description: "Changed" });
    expect([status, Object.keys(body.fields)]).toEqual([422, [field]]);
  }
  expect((await ann.upload({ ...HOTEL, amount: "90" })).body.fields).toEqual({
    lines: expect.stringContaining("add up"),
  });
  expect((await ann.get("/receipts")).body).toEqual([expense]);

  const again = { bytes: uniquePdf(), headers: { "idempotency-key": "once" } };
  await ann.upload({}, again);
  for (const other of [{ refund: "true" }, { project: "Apollo" }, { paid_by: "company" }])
    expect((await ann.upload(other, again)).body.code).toBe("idempotency_key_reused");
});

test("limits, filters, reports and ledger files work by line", async ({ newApp }) => {
  const settings = { category_limits: { lodging: "70", meals: "15" }, accounts: { meals: "420" }, tax_account: "VAT" };
  const { app, finance } = await newCompany(newApp, settings);
  const hotel = await approved(finance, "a", { ...HOTEL, trip: "Berlin" });
  expect(messagesOf(hotel, "policy")).toEqual(["20.00 USD is over the limit of 15.00 USD for meals."]);
  const halves = JSON.stringify([{ amount: "10" }, { amount: "10" }]);
  const dinner = await finance.receipt({
    employee_id: "a",
    amount: "20",
    category: "meals",
    project: "Zeus",
    lines: halves,
  });
  expect(messagesOf(dinner, "policy")).toHaveLength(1);

  const listed = async (filter) => (await finance.get(`/receipts?${filter}`)).body.map(({ id }) => id);
  expect(await listed("category=meals")).toEqual([dinner.id, hotel.id]);
  for (const filter of ["project=Apollo", "trip=Berlin", "q=berlin", "category=lodging&paid_by=employee"])
    expect(await listed(filter), filter).toEqual([hotel.id]);
  for (const filter of ["project=Apollo&category=lodging", "paid_by=company"]) expect(await listed(filter)).toEqual([]);
  const report = (more) => finance.get(`/reports/monthly?month=2026-02&status=approved&${more}`);
  expect((await report("project=Apollo")).body.rows).toMatchObject([{ count: 1, amount_cents: 2000 }]);
  expect((await finance.query("reports.byCategory", MONTH)).body).toMatchObject([
    { category: "lodging", count: 1, amount_cents: 7000 },
    { category: "meals", count: 2, amount_cents: 4000 },
  ]);
  expect(rowsOf(await report("format=csv"))).toMatchObject([
    { amount: "100.00", owed: "90.00", tax: "10.00", lines: "lodging 70.00; meals (Apollo) 20.00; personal 10.00" },
  ]);
  const workbook = await new ExcelJS.Workbook().xlsx.load((await report("format=xlsx")).bytes);
  expect(workbook.getWorksheet("Lines").getColumn(7).values.slice(2)).toEqual([70, 20, 10]);

  const run = await makeRun(finance);
  expect(run.total_cents).toBe(9000);
  expect(rowsOf(await exportOf(finance, run, "xero"))).toMatchObject([
    {
      "*UnitAmount": "70.00",
      "*AccountCode": "Lodging",
      TaxAmount: "7.00",
      "*TaxType": "Tax on Purchases",
      TrackingOption1: "",
    },
    { "*UnitAmount": "20.00", "*AccountCode": "420", TaxAmount: "2.00", TrackingOption1: "Apollo" },
  ]);
  expect(await balancesOf(finance, run)).toEqual({
    Lodging: 6300,
    420: 1800,
    VAT: 900,
    "Employee Reimbursements": -9000,
  });

  expect((await app.cli(["verify"])).code).toBe(0);
  await app.data.sql(`UPDATE "ExpenseLine" SET "personal" = false`);
  expect((await app.cli(["verify"])).stdout).toBe(`${hotel.id}: does not agree with its history in: lines\n`);
});

test("refunds net against what is owed: below zero waits whole, and zero is settled with no payment", async ({
  newApp,
}) => {
  const { admin, finance } = await newCompany(newApp, { home_currency: "EUR", iban: IBANS[0] });
  await finance.json("POST", "/rates", { date: "2026-02-27", base: "USD", quote: "EUR", rate: "0.5" });
  const both = async (id, bought, back, more = {}) => [
    await approved(finance, id, { amount: bought, ...more }),
    await approved(finance, id, { amount: back, refund: "true", merchant: "-Shop", ...more }),
  ];
  await both("more", "50", "20");
  const even = await both("even", "0.01", "0.01", { currency: "USD" });
  const waiting = await both("less", "10", "25");
  await admin.mutate("people.setBankDetails", { employee_id: "more", iban: IBANS[1] });

  const run = await makeRun(finance);
  expect(run).toMatchObject({
    total_cents: 3000,
    payees: [
      { employee_id: "even", total_cents: 0 },
      { employee_id: "more", total_cents: 3000 },
    ],
    held: waiting.map(({ id }) => ({
      receipt_id: id,
      code: "below_zero",
      reason: expect.stringContaining("-15.00 EUR"),
    })),
  });
  expect((await exportOf(finance, run, "sepa")).bytes.toString()).toContain("<NbOfTxs>1</NbOfTxs><CtrlSum>30.00<");
  const rows = rowsOf(await exportOf(finance, run, "csv"));
  expect(rows.map(({ amount }) => amount)).toEqual(["0.01", "-0.01", "50.00", "-20.00"]);
  expect(rows[1].merchant).toBe("'-Shop");
  expect(cents(rowsOf(await exportOf(finance, run, "xero")), "*UnitAmount")).toBe(3000);
  expect((await exportOf(finance, run, "quickbooks")).bytes.toString()).not.toMatch(/,'?-\d/);
  expect(cents(rowsOf(await finance.get("/reports/monthly?month=2026-02&format=csv&currency=EUR")), "amount")).toBe(
    1500,
  );
  await close(finance, run, "paid");
  expect(await finance.fresh(even[1])).toMatchObject({ paid_at: expect.any(String), payout: { amount_cents: -1 } });

  expect((await makeRun(finance)).code).toBe("nothing_to_pay");
  await approved(finance, "less", { amount: "16" });
  expect(await makeRun(finance)).toMatchObject({ total_cents: 100, receipt_count: 3, held: [] });
});

test("someone whose refund has no rate is held whole until it has one", async ({ newApp }) => {
  const { finance } = await newCompany(newApp);
  for (const fields of [
    { employee_id: "a", amount: "100" },
    { employee_id: "a", amount: "90", currency: "CHF", refund: "true" },
    { employee_id: "b", amount: "5" },
    { employee_id: "b", amount: "80", currency: "CHF" },
  ])
    await approved(finance, fields.employee_id, fields);
  const run = await makeRun(finance);
  expect([run.total_cents, run.held.map(({ code }) => code)]).toEqual([500, ["unknown_total", "no_rate", "no_rate"]]);
  await finance.json("POST", "/rates", { date: "2026-02-27", base: "CHF", quote: "USD", rate: "1" });
  expect((await makeRun(finance)).payees.map(({ total_cents }) => total_cents)).toEqual([1000, 8000]);
});

test("what the company paid is booked once, also while its owner is held and by a run with no bank file", async ({
  newApp,
}) => {
  const { app, finance } = await newCompany(newApp, { card_account: "Visa" });
  const hotel = await approved(finance, "a", { ...HOTEL, paid_by: "company" });
  const taxi = await approved(finance, "a", { amount: "30", category: "travel", paid_by: "company" });
  const booking = await makeRun(finance);
  expect(booking).toMatchObject({
    total_cents: 0,
    booked_cents: 13_000,
    receipt_count: 2,
    payees: [],
    held: [{ receipt_id: hotel.id }],
  });
  expect((await exportOf(finance, booking, "nacha")).body.code).toBe("nothing_to_pay");
  const bills = rowsOf(await exportOf(finance, booking, "xero"));
  expect([
    cents(bills, "*UnitAmount"),
    cents(
      bills.filter((row) => row["*AccountCode"] === "Visa"),
      "*UnitAmount",
    ),
  ]).toEqual([0, -13_000]);
  expect(rowsOf(await exportOf(finance, booking, "csv"))).toMatchObject([
    { amount: "0.00", booked: "100.00" },
    { booked: "30.00" },
  ]);
  expect(await finance.fresh(taxi)).toMatchObject({
    pay_run_id: booking.id,
    payout: null,
    booking: { amount_cents: 3000 },
  });
  expect((await makeRun(finance)).code).toBe("nothing_to_pay");

  await approved(finance, "a", { amount: "25" });
  const paying = await makeRun(finance);
  expect(paying).toMatchObject({ total_cents: 1500, booked: [], held: [] });
  await close(finance, paying, "paid");

  // Its personal part is taken for good, so cancelling its booking must not free it to be changed or charged again.
  await close(finance, booking, "cancelled");
  expect((await finance.setStatus(hotel, "rejected")).body.code).toBe("in_pay_run");
  expect((await app.cli(["verify"])).code).toBe(0);
  const again = await makeRun(finance);
  expect(again).toMatchObject({ total_cents: 0, booked_cents: 13_000, payees: [], held: [] });
  expect(await balancesOf(finance, paying, again)).toEqual({
    Lodging: 7000,
    Meals: 2000,
    Travel: 3000,
    Other: 2500,
    Visa: -13_000,
    "Employee Reimbursements": -1500,
  });
  expect((await app.cli(["verify"])).code).toBe(0);
  await app.data.sql(`UPDATE "Booking" SET "amount" = 1 WHERE "liveSeq" IS NOT NULL`);
  expect((await app.cli(["verify"])).stdout).toContain(again.id);
});

test("what the card charged is paid, held to the limit, and flagged when it is dear or cannot be compared", async ({
  newApp,
}) => {
  const { admin, finance } = await newCompany(newApp, { category_limits: { other: "112" } }, { WORKERS: "1" });
  const abroad = (charged, more) =>
    finance.receipt({ employee_id: "a", amount: "100", currency: "EUR", charged, ...more });
  const [fair, dear] = [await abroad("115.50"), await abroad("115.51")];
  expect(messagesOf(fair, "charged")).toEqual([expect.stringContaining("no rate for EUR")]);
  expect(messagesOf(fair, "policy")).toEqual(["115.50 USD is over the limit of 112.00 USD for other."]);
  expect((await admin.patch("/settings", { home_currency: "GBP" })).body.code).toBe("currency_fixed");

  await finance.json("POST", "/rates", { date: "2026-02-27", base: "EUR", quote: "USD", rate: "1.1" });
  await expect.poll(async () => messagesOf(await finance.fresh(fair), "charged")).toEqual([]);
  expect(messagesOf(await finance.fresh(dear), "charged")).toEqual([
    "The card's 115.51 USD is over 5% above the 110.00 USD that the day's rate gives.",
  ]);
  for (const owedBack of [{ refund: "true" }, { paid_by: "company", lines: JSON.stringify(LINES) }])
    expect(messagesOf(await abroad("1", owedBack), "charged")).toEqual([expect.stringContaining("below")]);

  await finance.setStatus(fair, "approved");
  await finance.setStatus(await abroad("50", { currency: "CHF", lines: JSON.stringify(LINES) }), "approved");
  expect(await makeRun(finance)).toMatchObject({ total_cents: 11_550 + 4500, held: [] });
  expect((await finance.fresh(fair)).payout).toMatchObject({ amount_cents: 11_550, rate: "1.155" });
});
