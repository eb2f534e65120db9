import { once } from "node:events";
import { createServer } from "node:http";
import nacha from "@midlandsbank/node-nacha";
import { XMLParser } from "fast-xml-parser";
import { IBANS, MONTH, ROUTING, approved, close, exportOf, newCompany } from "../support/month-end";
import { cents, rowsOf } from "../support/tables";
import { expect, test } from "../support/test";

test("a run converts, holds back, freezes, and is made and paid once however requests race", async ({ newApp }) => {
  const { app, admin, finance } = await newCompany(newApp, { home_currency: "EUR" });
  const ann = await app.person();
  await finance.json("POST", "/rates", { date: "2026-02-20", base: "EUR", quote: "JPY", rate: "113.865" });
  const euros = await approved(finance, ann.id, { amount: "100" });
  const yen = await approved(finance, ann.id, { amount: "50000", currency: "JPY" });
  const stale = await approved(finance, ann.id, { amount: "900", currency: "JPY", expense_date: "2026-02-28" });
  await approved(finance, ann.id, { expense_date: "2026-03-01" });
  await ann.receipt();

  expect((await finance.get("/pay-runs/preview?month=2026-02")).body.total_cents).toBe(53912);
  expect((await finance.json("POST", "/pay-runs", { ...MONTH, total_cents: 1 })).body.code).toBe("stale");
  const made = await Promise.all(Array.from({ length: 6 }, () => finance.json("POST", "/pay-runs", MONTH)));
  expect(made.map(({ body }) => body.code ?? body.status).sort()).toEqual([...Array(5).fill("nothing_to_pay"), "open"]);
  const run = made.find(({ status }) => status === 201).body;
  expect(run).toMatchObject({
    currency: "EUR",
    total_cents: 53912,
    payees: [{ employee_id: ann.id, total_cents: 53912, receipt_ids: [euros.id, yen.id] }],
    held: [{ receipt_id: stale.id, reason: expect.stringContaining("No rate from JPY to EUR") }],
  });

  await finance.json("POST", "/rates", { date: "2026-02-27", base: "JPY", quote: "EUR", rate: "0.01" });
  expect((await finance.get("/pay-runs")).body).toEqual([run]);
  expect((await finance.setStatus(yen, "rejected")).body.code).toBe("in_pay_run");
  expect((await admin.patch("/settings", { home_currency: "USD" })).status).toBe(409);

  const closed = await Promise.all([close(finance, run, "paid"), close(finance, run, "paid")]);
  expect(closed.map(({ status }) => status).sort()).toEqual([200, 409]);
  expect((await close(finance, run, "cancelled")).status).toBe(409);
  expect(await ann.fresh(yen)).toMatchObject({
    pay_run_id: run.id,
    paid_at: expect.any(String),
    payout: { amount_cents: 43912, currency: "EUR" },
  });
  expect((await ann.get("/receipts?paid=true")).body.map(({ id }) => id)).toEqual([yen.id, euros.id]);
  const history = await ann.get(`/receipts/${yen.id}/history`);
  expect(history.body.map(({ action }) => action)).toEqual(["uploaded", "approved", "added_to_pay_run", "paid"]);
  expect(history.bytes.toString()).not.toContain("53912");

  const next = (await finance.json("POST", "/pay-runs", MONTH)).body;
  expect(next).toMatchObject({ total_cents: 900, held: [] });
  await close(finance, next, "cancelled");
  expect(await ann.fresh(stale)).toMatchObject({ pay_run_id: null, payout: null });
  expect((await exportOf(finance, next, "csv")).body.code).toBe("cancelled");
  expect((await finance.json("POST", "/pay-runs", MONTH)).body.payees[0].receipt_ids).toEqual([stale.id]);
});

test("a SEPA file names who lacks an account, keeps the accounts of its day, and is the same each time", async ({
  newApp,
}) => {
  const { app, admin, finance } = await newCompany(newApp, { home_currency: "EUR", iban: IBANS[0] });
  const [ann, bob] = [
    await app.person("employee", "Zoë <Müller> & Søn"),
    await app.person("employee", "Ольга Образцова"),
  ];
  const setIban = (person, iban) => person.mutate("people.setBankDetails", { employee_id: person.id, iban });
  await setIban(ann, IBANS[0]);
  await setIban(ann, IBANS[1].toLowerCase());
  expect((await setIban(bob, IBANS[2].replace("606", "660"))).status).toBe(422);
  await approved(finance, ann.id, { amount: "10.01" });
  await approved(finance, bob.id, { amount: "2000" });

  const first = (await finance.json("POST", "/pay-runs", MONTH)).body;
  expect(await exportOf(finance, first, "sepa")).toMatchObject({
    status: 409,
    body: { code: "no_bank_details", detail: expect.stringContaining(bob.id) },
  });
  await setIban(bob, IBANS[2]);
  await close(finance, first, "cancelled");
  const run = (await finance.json("POST", "/pay-runs", MONTH)).body;
  const payee = ({ payees }, { id }) => payees.find(({ employee_id }) => employee_id === id);
  expect([payee(run, ann).bank_changed_at, payee(run, bob).bank_changed_at]).toEqual([expect.any(String), null]);

  const file = await exportOf(finance, run, "sepa");
  await setIban(bob, IBANS[0]);
  await admin.patch("/settings", { iban: IBANS[1], bic: "ABNANL2A" });
  expect((await exportOf(finance, run, "sepa")).bytes).toEqual(file.bytes);
  expect(payee((await finance.get(`/pay-runs/${run.id}`)).body, bob).bank_outdated).toBe(true);
  expect((await exportOf(finance, run, "nacha")).body.code).toBe("wrong_currency");

  const { GrpHdr, PmtInf } = new XMLParser({ parseTagValue: false }).parse(file.bytes).Document.CstmrCdtTrfInitn;
  expect(GrpHdr).toMatchObject({ MsgId: run.id, NbOfTxs: "2", CtrlSum: "2010.01" });
  expect(PmtInf.CdtTrfTxInf.map(({ Cdtr, CdtrAcct, Amt }) => [Cdtr.Nm, CdtrAcct.Id.IBAN, Amt.InstdAmt]).sort()).toEqual(
    [
      ["Ol'ga Obraztsova", IBANS[2], "2000.00"],
      ["Zoe Muller + Son", IBANS[1], "10.01"],
    ],
  );

  await close(finance, run, "paid");
  for (const { id } of [ann, bob]) await approved(finance, id);
  const next = (await finance.get("/pay-runs/preview?month=2026-02")).body;
  expect([payee(next, ann).bank_changed_at, payee(next, bob).bank_changed_at]).toEqual([null, expect.any(String)]);

  const seen = [
    await admin.query("audit.list", {}),
    await finance.get("/pay-runs"),
    await ann.query("people.bankDetails", { employee_id: ann.id }),
  ];
  for (const iban of IBANS) expect(seen.map(({ bytes }) => bytes).join() + (await app.data.dump())).not.toContain(iban);
});

test("a run in euros shows and pays only accounts that SEPA reaches", async ({ newApp }) => {
  const { admin, finance } = await newCompany(newApp, { home_currency: "EUR", iban: IBANS[1], bic: "ABNANL2A" });
  expect((await admin.patch("/settings", { iban: IBANS[0] })).body.bic).toBe(null);
  await approved(finance, "a");
  await admin.mutate("people.setBankDetails", { employee_id: "a", routing_number: ROUTING, account_number: "5550001" });
  expect((await finance.get("/pay-runs/preview?month=2026-02")).body.payees).toMatchObject([{ account: null }]);

  await admin.mutate("people.setBankDetails", { employee_id: "a", iban: "TR330006100519786457841326" });
  const run = (await finance.json("POST", "/pay-runs", MONTH)).body;
  expect((await exportOf(finance, run, "sepa")).body).toMatchObject({
    code: "outside_sepa",
    fields: { a: expect.any(String) },
  });
});

test("rates in both directions are both kept, and a lone one replaces its inverse", async ({ app }) => {
  const both = "date,base,quote,rate\n2019-02-27,CHF,USD,1.1\n2019-02-27,USD,CHF,0.9";
  const changed = async (table) => (await app.service.send("POST", "/rates/import", table)).body.changed;
  expect([await changed(both), await changed(both)]).toEqual([2, 0]);
  expect([await changed(both.slice(0, both.lastIndexOf("\n"))), await changed(both)]).toEqual([1, 1]);
});

test("the NACHA, Xero, QuickBooks and CSV files each add up to the run", async ({ newApp }) => {
  const settings = {
    routing_number: "123456780",
    company_id: "987654321",
    accounts: { travel: "493" },
    ledger_dates: "MM/DD/YYYY",
  };
  const { admin, finance } = await newCompany(newApp, settings);
  const people = `employee_id,name,email,routing_number,account_number,account_type
    a,Sam Sample,a@example.com,${Number(ROUTING)},00123,savings
    b,Sam Sample,b@example.com,123456780,99887766,`;
  expect((await admin.send("POST", "/people/import", people)).body.added).toBe(2);
  await finance.send("POST", "/rates/import", "date,base,quote,rate\n2026-02-27,USD,IQD,1310");
  await approved(finance, "a", { amount: "1000000", currency: "IQD", category: "travel", merchant: '=HYPERLINK("x")' });
  await approved(finance, "a", { amount: "0.07" });
  await approved(finance, "b", { amount: "12.30", description: "Two\nlines" });
  const run = (await finance.json("POST", "/pay-runs", MONTH)).body;
  expect(run.total_cents).toBe(76336 + 7 + 1230);

  const ach = (await exportOf(finance, run, "nacha")).bytes.toString();
  expect(
    ach
      .trimEnd()
      .split("\n")
      .map((line) => line.length),
  ).toEqual(Array(10).fill(94));
  const { file, batches } = nacha.from(ach).data;
  const sums = { totalCredit: run.total_cents, totalDebit: 0, entryHash: 1234567 + 12345678, entryAndAddendaCount: 2 };
  expect(file.footer).toMatchObject({ ...sums, batchCount: 1, blockCount: 1 });
  expect(batches).toMatchObject([
    {
      serviceClassCode: 220,
      entryClassCode: "PPD",
      companyId: "1987654321",
      footer: sums,
      entries: [
        { transactionCode: "32", dfiAccount: "00123", amount: 76343, receivingCompanyName: "SAM SAMPLE" },
        { transactionCode: "22", dfiAccount: "99887766", amount: 1230 },
      ],
    },
  ]);

  const [lines, payees, bills, journals] = await Promise.all(
    ["csv", "payees", "xero", "quickbooks"].map(async (format) => rowsOf(await exportOf(finance, run, format))),
  );
  const totals = [
    cents(lines, "amount"),
    cents(payees, "amount"),
    cents(bills, "*UnitAmount"),
    cents(journals, "Debits"),
    cents(journals, "Credits"),
  ];
  expect(totals).toEqual(Array(5).fill(run.total_cents));
  expect(lines[0]).toMatchObject({
    merchant: `'=HYPERLINK("x")`,
    original_amount: "1000000.000",
    rate: "0.0007633587786",
  });
  expect(payees[0]).toMatchObject({ routing_number: ROUTING, account_number: "00123" });
  expect(bills[0]).toMatchObject({
    "*ContactName": "Sam Sample (a)",
    "*AccountCode": "493",
    "*InvoiceDate": "02/28/2026",
    Currency: "USD",
  });
  for (const number of new Set(journals.map((row) => row["Journal No."]))) {
    const journal = journals.filter((row) => row["Journal No."] === number);
    expect(cents(journal, "Debits")).toBe(cents(journal, "Credits"));
  }
});

test("the ECB is asked only by an admin, and a failure there is named", async ({ newApp }) => {
  const xml = `<?xml version="1.0"?><gesmes:Envelope xmlns:gesmes="urn:sample"><Cube><Cube time='2026-02-27'>
    <Cube currency='USD' rate='1.25'/><Cube currency='GBP' rate='0.8'/></Cube></Cube></gesmes:Envelope>`;
  const answers = [xml, xml.slice(0, -30)];
  const ecb = createServer((_, response) => response.end(answers.shift())).listen(0, "127.0.0.1");
  await once(ecb, "listening");
  const { admin, finance } = await newCompany(
    newApp,
    {},
    { ECB_URL: `http://127.0.0.1:${ecb.address().port}/rates.xml`, WORKERS: "1" },
  );
  await approved(finance, "a", { amount: "10", currency: "GBP" });
  expect([(await finance.json("POST", "/pay-runs", MONTH)).status, answers.length]).toEqual([409, 2]);
  expect((await admin.mutate("rates.fetchEcb")).body).toMatchObject({ count: 2, changed: 2 });
  expect((await finance.json("POST", "/pay-runs", MONTH)).body.total_cents).toBe(1563);
  expect((await admin.mutate("rates.fetchEcb")).body).toMatchObject({
    code: "ecb_unavailable",
    detail: expect.stringContaining("cut short"),
  });
  ecb.close();
});
