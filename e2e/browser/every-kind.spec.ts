import { readFileSync } from "node:fs";
import { PHONE, asUpload, expect, expectAccessible, test, visit, visitAs } from "../support/browser";
import { uniquePdf } from "../support/files";
import { IBANS, newCompany } from "../support/month-end";
import { cents, rowsOf } from "../support/tables";

const DAY = "2026-02-27";

/** Types into text fields and chooses in lists, each by its label. */
async function fill(form, values) {
  for (const [label, value] of Object.entries(values)) {
    const control = form.getByLabel(label, { exact: true });
    await ((await control.evaluate(({ tagName }) => tagName === "SELECT"))
      ? control.selectOption(value)
      : control.fill(value));
  }
}

async function turnEverythingOn(page) {
  const section = (name) => page.locator("section", { has: page.getByRole("heading", { name, exact: true }) });
  async function save(name) {
    await Promise.all([
      page.waitForResponse((answer) => answer.url().includes("company.change") && answer.ok()),
      section(name).getByRole("button", { name: /^Save/ }).click(),
    ]);
  }
  for (const label of ["Track tax", "Company cards"]) await page.getByLabel(label).check();
  await fill(page, { Projects: "Apollo\nZeus" });
  await save("Tax, cards and projects");
  const rates = {
    Mileage: { Vehicle: "Car", From: "2026-01-01", "Rate in EUR": "0,575", "For each": "mi" },
    "Per diem": {
      Place: "Sampleland",
      From: "2026-01-01",
      "Full day in EUR": "30",
      "Travel day": "15",
      "Less for breakfast": "6",
    },
  };
  for (const [name, values] of Object.entries(rates)) {
    await section(name).getByRole("button", { name: "Add a rate" }).click();
    await fill(section(name), values);
    await save(name);
  }
  await expectAccessible(page);
}

async function enterEveryKind(phone) {
  const button = (name) => phone.getByRole("button", { name });
  const row = (name) => phone.getByRole("listitem", { name, exact: true });
  async function photograph(name) {
    await phone.getByLabel("Camera").setInputFiles(asUpload(name, uniquePdf()));
    await expect(row(name)).toContainText("Saved as a draft");
  }
  async function send() {
    await button("Send for review").tap();
    await expect(phone.getByRole("list", { name: "Drafts" })).toHaveCount(0);
  }

  await photograph("hotel-1.pdf");
  await photograph("hotel-2.pdf");
  await fill(row("hotel-2.pdf"), { Amount: "200" });
  await row("hotel-2.pdf").getByRole("button", { name: "Join with" }).tap();
  await phone.getByRole("checkbox", { name: "hotel-1.pdf" }).check();
  await expectAccessible(phone);
  await phone.getByRole("button", { name: "Join", exact: true }).tap();
  await expect(phone.getByText("File 2 of 2 · hotel-2.pdf")).toBeAttached();
  await phone.getByLabel("File to add").setInputFiles(asUpload("wrong.pdf", uniquePdf()));
  await button("Delete the file wrong.pdf").tap();
  await expect(phone.getByText("File 2 of 2 · hotel-2.pdf")).toBeAttached();
  await fill(phone, { Merchant: "Hotel", Date: DAY, Category: "Lodging", "Tax included": "20", Project: "Apollo" });
  await button(/^More/).tap();
  await button(/^Split/).tap();
  await fill(phone.getByRole("group", { name: "Line 2" }), { Amount: "10", Category: "Personal" });
  await fill(phone, { Trip: "Fair" });
  await expect(phone.getByLabel("The rest")).toHaveValue("190.00");
  await expectAccessible(phone);
  await send();

  await photograph("refund.pdf");
  await fill(phone, { Merchant: "Shop", Amount: "15", Date: DAY });
  await button(/^More/).tap();
  await phone.getByLabel("This is a refund").check();
  await send();

  await photograph("card.pdf");
  await fill(phone, { Merchant: "Airline", Amount: "300", Date: DAY, "Paid by": "company" });
  await send();

  await photograph("abroad.pdf");
  await fill(phone, { Merchant: "Diner", Amount: "50", Currency: "USD", Date: DAY, "Charged in EUR": "46.20" });
  await send();

  const dialog = phone.getByRole("dialog");
  await button("Mileage").tap();
  await fill(dialog, { "Distance in mi": "101", Date: "2025-12-31" });
  await button("Work it out").tap();
  await expect(dialog).toContainText("no mileage rate for Car on 31 Dec 2025");
  await fill(dialog, { Date: DAY });
  await button("Work it out").tap();
  await expect(phone.getByRole("table", { name: "How it is worked out" })).toHaveText(
    "101 mi × 0.575 EURTotal58.08 EUR",
  );
  await send();

  await button("Per diem").tap();
  await fill(dialog, { "First day": "2026-02-25", "Last day": DAY });
  await dialog.getByLabel("Breakfast on 26 Feb 2026").check();
  await expectAccessible(phone);
  await button("Work it out").tap();
  await expect(phone.getByRole("table", { name: "How it is worked out" })).toContainText("Total54.00 EUR");
  await expectAccessible(phone);
  await send();

  await button("Lost receipt").tap();
  await fill(dialog, { Merchant: "Parking", Amount: "9", Date: DAY });
  await dialog.getByRole("button", { name: "Add" }).tap();
  await expect(dialog).toContainText("why there is no receipt.");
  await fill(dialog, { Description: "No ticket came out" });
  await dialog.getByRole("button", { name: "Add" }).tap();
  await send();
}

test("every kind of expense goes from the phone to a paid run and its files", async ({ page, browser, newApp }) => {
  test.setTimeout(300_000);
  const { app } = await newCompany(newApp, { home_currency: "EUR", iban: IBANS[0] });
  await visitAs(page, app, await app.person("admin"), "/admin?tab=policy");
  await turnEverythingOn(page);

  const ann = await app.person();
  await ann.mutate("people.setBankDetails", { employee_id: ann.id, iban: IBANS[1] });
  const phone = await (await browser.newContext(PHONE)).newPage();
  await visitAs(phone, app, ann, "/upload");
  await enterEveryKind(phone);

  await visit(page, `${app.url}/review`);
  const shown = {
    Parking: "No ticket came out",
    "Per diem, Sampleland": "less 6.00 for breakfast",
    "Mileage, Car": "101 mi",
    Diner: "46.20 EUR",
    Airline: "Company card",
    Shop: "Refund",
    Hotel: "File 2 of 2",
  };
  const pane = page.getByRole("region", { name: "Expense" });
  for (const [merchant, text] of Object.entries(shown)) {
    await expect(pane.getByRole("heading", { name: merchant })).toBeVisible();
    await expect(pane).toContainText(text);
    if (merchant === "Hotel") {
      // Finance approves a part by making more of it personal.
      await page.keyboard.press("e");
      await fill(page.getByRole("dialog").getByRole("group", { name: "Line 2" }), { Amount: "30" });
      await page.keyboard.press("Enter");
      await expect(pane.getByRole("table", { name: "Lines" })).toContainText("Owed to the employee170.00 EUR");
    }
    if (/Hotel|Per diem|Parking/.test(merchant)) await expectAccessible(page);
    await page.keyboard.press("a");
    await expect(page.getByText(`Approved: ${merchant}.`)).toBeVisible();
  }

  const owed = 17_000 - 1500 + 4620 + 5808 + 5400 + 900;
  await visit(page, `${app.url}/reimbursements?month=2026-02`);
  await expect(page.getByRole("row", { name: /Sample employee/ })).toContainText("322.28 EUR");
  await expect(page.getByRole("list", { name: "By project" })).toContainText("Apollo170.00 EUR");
  await page.getByRole("button", { name: "Preview pay run" }).click();
  await expect(page.getByText("This run books 1 expense that the company paid, 300.00 EUR")).toBeVisible();
  await page.getByRole("button", { name: "Make this run" }).click();
  async function download(name) {
    const [file] = await Promise.all([page.waitForEvent("download"), page.getByRole("button", { name }).click()]);
    return { bytes: readFileSync(await file.path()) };
  }
  expect((await download("SEPA")).bytes.toString()).toContain("<NbOfTxs>1</NbOfTxs><CtrlSum>322.28<");
  const [expenses, bills, journals] = [
    rowsOf(await download("Expenses CSV")),
    rowsOf(await download("Xero")),
    rowsOf(await download("QuickBooks")),
  ];
  expect([expenses.length, cents(expenses, "amount"), cents(expenses, "booked")]).toEqual([7, owed, 30_000]);
  expect([cents(bills, "*UnitAmount"), cents(bills, "TaxAmount")]).toEqual([owed, 1700]);
  expect(cents(journals, "Debits")).toBe(cents(journals, "Credits"));
  await expectAccessible(page);
  await page.getByRole("button", { name: "Mark as paid" }).click();
  await page.getByRole("button", { name: "Yes, it is paid" }).click();
  await expect(page.getByText(/^Paid on/)).toBeVisible();

  await visit(phone, `${app.url}/my`);
  for (const words of ["170.00 EUR paid on", "15.00 EUR taken off on", "300.00 EUR booked on"])
    await expect(phone.getByText(words)).toBeVisible();
  await expectAccessible(phone);
  expect((await app.cli(["verify"])).code).toBe(0);
});
