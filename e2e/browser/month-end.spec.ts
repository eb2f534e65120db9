import { readFileSync } from "node:fs";
import { PHONE, asUpload, expect, expectAccessible, test, visit, visitAs } from "../support/browser";
import { uniquePdf } from "../support/files";
import { IBANS, newCompany } from "../support/month-end";

test("from uploads in three currencies to a paid run and its files", async ({ page, browser, newApp }) => {
  const { app } = await newCompany(newApp, { home_currency: "EUR", iban: IBANS[0], category_limits: { other: "90" } });
  const phone = await (await browser.newContext(PHONE)).newPage();
  await visitAs(phone, app, await app.person(), "/account");
  await phone.getByRole("button", { name: "Add account" }).click();
  await phone.getByRole("textbox", { name: "IBAN" }).fill(IBANS[1]);
  await expectAccessible(phone);
  await phone.getByRole("button", { name: "Save account" }).click();
  await expect(phone.getByText("••••4300")).toBeVisible();

  await visit(phone, `${app.url}/upload`);
  for (const [amount, currency] of [
    ["100", "EUR"],
    ["50000", "JPY"],
    ["12.50", "USD"],
  ]) {
    await phone.getByLabel("Receipt files").setInputFiles(asUpload(`${currency}.pdf`, uniquePdf()));
    await phone.getByLabel("Currency").selectOption(currency);
    for (const [label, text] of Object.entries({ Amount: amount, Date: "2026-02-27", Merchant: `Shop ${currency}` }))
      await phone.getByLabel(label).fill(text);
    if (currency === "EUR") await expect(phone.getByText("over the limit of 90.00 EUR")).toBeVisible();
    await phone.getByRole("button", { name: "Send for review" }).click();
    await expect(phone.getByLabel("Merchant")).toHaveCount(0);
  }

  await visitAs(page, app, await app.person("finance"), "/review");
  for (const currency of ["USD", "JPY", "EUR"]) {
    await expect(page.getByRole("heading", { name: `Shop ${currency}` })).toBeVisible();
    await page.keyboard.press("a");
    await expect(page.getByText(`Approved: Shop ${currency}.`)).toBeVisible();
  }

  await visit(page, `${app.url}/reimbursements?month=2026-02`);
  await page.getByRole("button", { name: "Preview pay run" }).click();
  await expect(page.getByText("2 expenses held back")).toBeVisible();
  await expectAccessible(page);
  await page.keyboard.press("Escape");
  await page.getByRole("button", { name: "Rates" }).click();
  await page
    .getByLabel("File to import")
    .setInputFiles(asUpload("ecb.csv", Buffer.from("Date, USD, \n26 February 2026, 1.25, \n")));
  await expect(page.getByRole("row", { name: "1 USD 0.8 EUR" })).toBeVisible();
  await page.getByLabel("Day").fill("2026-02-27");
  await page.getByLabel("One unit of").selectOption("EUR");
  await page.getByLabel("Is worth").fill("113.865");
  await page.getByLabel("In", { exact: true }).selectOption("JPY");
  await page.getByRole("button", { name: "Save rate" }).click();
  await expect(page.getByRole("row", { name: "1 JPY" })).toBeVisible();
  await expectAccessible(page);

  await page.getByRole("button", { name: "Pay runs" }).click();
  await page.getByRole("button", { name: "Preview pay run" }).click();
  await page.getByLabel("I have checked these warnings").check();
  await page.getByRole("button", { name: "Make this run" }).dblclick();
  await expect(page.getByRole("row", { name: "Total 3 549.12 EUR" })).toBeVisible();
  for (const [name, content] of Object.entries({
    SEPA: "<CtrlSum>549.12<",
    Payees: "549.12",
    Expenses: "439.12",
    Xero: "439.12",
    QuickBooks: "549.12",
  })) {
    const [download] = await Promise.all([page.waitForEvent("download"), page.getByRole("button", { name }).click()]);
    expect(download.suggestedFilename()).toMatch(/^pay-run-2602-\w{8}[\w-]*\.(csv|xml)$/);
    expect(readFileSync(await download.path(), "utf8")).toContain(content);
  }
  await expectAccessible(page);
  await page.getByRole("button", { name: "Mark as paid" }).click();
  await page.getByRole("button", { name: "Yes, it is paid" }).click();
  await expect(page.getByText(/^Paid on/)).toBeVisible();

  await visit(phone, `${app.url}/my`);
  await expect(phone.getByText(/439\.12 EUR paid on \d/)).toBeVisible();
  await expectAccessible(phone);
});
