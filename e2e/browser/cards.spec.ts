import { PHONE, asUpload, expect, expectAccessible, test, visit, visitAs } from "../support/browser";
import { uniquePdf } from "../support/files";
import { newCompany } from "../support/month-end";

const STATEMENT = `Date,Description,Card no.,Amount
03/02/2026,SQ *BEAN THERE,**** 1234,4.50
04/02/2026,JUNIPER CT HTL,**** 1234,180.00
05/02/2026,SAMPLE CINEMA,**** 1234,12.00
06/02/2026,ANNUAL FEE,**** 1234,45.00
07/02/2026,"PAYMENT RECEIVED, THANK YOU",**** 1234,-100.00`;

test("a statement becomes a reconciled month", async ({ newApp, page, browser }) => {
  const { app, admin } = await newCompany(newApp);
  const [ann, fay] = [await app.person("employee", "Ann Sample"), await app.person("finance")];
  await ann.receipt({ merchant: "Bean There", amount: "4.50", expense_date: "2026-02-02", paid_by: "company" });
  await visitAs(page, app, fay, "/review");
  await expect(page.getByRole("link", { name: "Cards" })).toHaveCount(0);
  await admin.patch("/settings", { company_cards: true });
  await visit(page, `${app.url}/cards`);

  await page.getByLabel("Statement to import").setInputFiles(asUpload("february.csv", Buffer.from(STATEMENT)));
  await expect(page.getByRole("region", { name: "The first rows" })).toContainText("JUNIPER CT HTL");
  await page.getByLabel("Which day is").selectOption("dmy");
  await expectAccessible(page);
  await page.getByRole("button", { name: "Continue" }).click();
  await page.getByLabel("Whose card is ••••1234?").selectOption(ann.id);
  await page.getByRole("button", { name: "Continue" }).click();
  await expect(page.getByText("Spent: 241.50 USD")).toBeVisible();
  await page.getByRole("button", { name: "Import", exact: true }).click();
  await page.getByRole("button", { name: "Set aside fees and repayments (2)" }).click();
  await expect(page.getByRole("heading", { name: "2 lines to settle" })).toBeVisible();
  await expectAccessible(page);

  const phone = await (await browser.newContext(PHONE)).newPage();
  await visitAs(phone, app, ann, "/my");
  const lineOf = (text) =>
    phone.getByRole("list", { name: "Card lines" }).getByRole("listitem").filter({ hasText: text });
  await lineOf("CINEMA").getByRole("button", { name: "Personal" }).click();
  await expectAccessible(phone);
  await phone.getByRole("button", { name: "Yes, it was personal" }).click();
  await lineOf("JUNIPER").getByLabel("Receipt for this line").setInputFiles(asUpload("hotel.pdf", uniquePdf()));
  await expect(phone.getByRole("dialog").getByLabel("Amount")).toHaveValue("180.00");
  await phone.getByRole("button", { name: "Send for review" }).click();
  await expect(phone.getByText("Card purchases without a receipt")).toHaveCount(0);

  await page.reload();
  await expect(page.getByRole("heading", { name: "February 2026 is reconciled" })).toBeVisible();
  await expect(page.getByRole("row", { name: /Ann Sample/ }).getByRole("cell")).toHaveText(
    ["184.50", "12.00", "-55.00", "0.00", "0.00", "141.50"].map((amount) => `${amount} USD`),
  );
  const exported = (await fay.get("/card-lines?month=2026-02&format=csv")).bytes.toString();
  expect(exported).toContain('"PAYMENT RECEIVED, THANK YOU",-100.00,USD,set_aside,repayment');
});
