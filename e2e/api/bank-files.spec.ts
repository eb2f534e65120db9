import { unzipSync } from "fflate";
import { IBANS, MONTH, ROUTING, approved, exportOf, newCompany } from "../support/month-end";
import { rowsOf } from "../support/tables";
import { expect, test } from "../support/test";

/** A company with one payee, "a", and their run. */
async function runWith(newApp, company, bank) {
  const { app, admin, finance } = await newCompany(newApp, company);
  await approved(finance, "a", { category: "meals" });
  await admin.mutate("people.setBankDetails", { employee_id: "a", ...bank });
  const run = (await finance.json("POST", "/pay-runs", MONTH)).body;
  return {
    app,
    admin,
    finance,
    run,
    textOf: async (format) => (await exportOf(finance, run, format)).bytes.toString(),
  };
}

test("a SEPA file has the payer's address, and a date that has not passed", async ({ newApp }) => {
  const { app, admin, finance, run, textOf } = await runWith(
    newApp,
    { home_currency: "EUR", iban: IBANS[0] },
    { iban: "CH9300762011623852957" },
  );
  for (const country of [undefined, "XX", "UK", "Germany"])
    expect((await admin.patch("/settings", { address: { town: "Köln", country } })).status).toBe(422);
  await admin.patch("/settings", { address: { street: "Sample & Co Weg", town: "Köln", country: "de" } });
  expect(await textOf("sepa")).toContain(
    "</Nm><PstlAdr><StrtNm>Sample + Co Weg</StrtNm><TwnNm>Koln</TwnNm><Ctry>DE</Ctry></PstlAdr></Dbtr>",
  );

  // The run was made at four in the morning of 28 February in UTC.
  await app.data.sql(
    `UPDATE "PayRun" SET "createdAt" = ${app.env.DATABASE_URL ? "'2026-02-28 04:00'" : Date.UTC(2026, 1, 28, 4)}`,
  );
  expect(/<Dt>(.*)<\/Dt>/.exec(await textOf("sepa"))[1] > new Date().toISOString().slice(0, 10)).toBe(true);
  expect(rowsOf(await exportOf(finance, run, "xero"))[0]["*DueDate"]).toBe("2026-03-02");
  expect((await admin.patch("/settings", { time_zone: "Los Angeles" })).status).toBe(422);
  await admin.patch("/settings", { time_zone: "America/Los_Angeles" });
  expect(rowsOf(await exportOf(finance, run, "quickbooks"))[0]["Journal Date"]).toBe("2026-02-27");
});

test("a NACHA file's immediate origin is the company id, unless one is set", async ({ newApp }) => {
  const company = { routing_number: ROUTING, company_id: "123456789" };
  const { admin, textOf } = await runWith(newApp, company, { routing_number: ROUTING, account_number: "5550001" });
  expect((await textOf("nacha")).slice(13, 23)).toBe("1123456789");
  await admin.patch("/settings", { immediate_origin: ` ${ROUTING}` });
  expect((await textOf("nacha")).slice(13, 23)).toBe(` ${ROUTING}`);
});

test("a bank file names the account's holder", async ({ newApp }) => {
  const bank = { iban: IBANS[1], account_holder: "Zoë Sample-Smith" };
  const { textOf } = await runWith(newApp, { home_currency: "EUR", iban: IBANS[0] }, bank);
  expect(await textOf("sepa")).toContain("<Cdtr><Nm>Zoe Sample-Smith</Nm>");
  expect(await textOf("payees")).toContain(bank.account_holder);
});

test("what a bank or a ledger may refuse is pointed out, and recorded with the export", async ({ newApp }) => {
  const { admin, finance, run, textOf } = await runWith(
    newApp,
    { home_currency: "EUR", iban: IBANS[0] },
    { iban: "GB29NWBK60161331926819" },
  );
  const notes = async () => (await finance.get(`/pay-runs/${run.id}/file-notes`)).body.notes;
  expect((await notes()).map(({ format }) => format)).toEqual(["sepa", "xero", "quickbooks"]);
  await textOf("xero");
  expect((await admin.query("audit.list", { subject_id: run.id })).body.items[0].changes.warnings.to).toEqual([
    expect.stringContaining("meals"),
  ]);
  await admin.patch("/settings", { accounts: { meals: "Meals and drinks" }, address: { town: "Köln", country: "DE" } });
  expect(await notes()).toEqual([{ format: "xero", message: expect.stringContaining("10 characters") }]);
  await admin.patch("/settings", { accounts: { meals: "420" } });
  expect(await notes()).toEqual([]);
});

test("Xero's file is split at 500 lines, between bills", async ({ newApp }) => {
  const { finance } = await newCompany(newApp);
  const fiftyLines = { amount: "50", lines: JSON.stringify(Array(50).fill({ amount: "1" })) };
  for (const employee of "aaaaaabbbbcc") await approved(finance, employee, fiftyLines);
  const run = (await finance.json("POST", "/pay-runs", MONTH)).body;
  const parts = Object.values(unzipSync((await exportOf(finance, run, "xero&split=true")).bytes)).map((bytes) =>
    rowsOf({ bytes: Buffer.from(bytes) }),
  );
  expect(parts.map((rows) => rows.length)).toEqual([500, 100]);
  expect(parts.flat()).toEqual(rowsOf(await exportOf(finance, run, "xero")));
});
