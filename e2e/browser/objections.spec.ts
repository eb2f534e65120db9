import { PHONE, expect, expectAccessible, test, visit, visitAs } from "../support/browser";
import { IBANS, MONTH, approved, newCompany } from "../support/month-end";

const LUNCH = { merchant: "Sample Bistro", amount: "41.10", expense_date: "2026-02-03" };

test("a reviewer answers a flag, and it leaves both expenses", async ({ page, newApp }) => {
  const { app, finance } = await newCompany(newApp);
  const ann = await app.person("employee", "Sample Ann");
  const [first, second] = [await ann.receipt(LUNCH), await ann.receipt(LUNCH)];
  await visitAs(page, app, await app.person("finance"), `/review?id=${first.id}`);
  await page.getByRole("button", { name: "It is in order" }).click();
  await page.getByRole("button", { name: "These are different purchases." }).click();
  await expectAccessible(page);
  await page.getByRole("button", { name: "Answer", exact: true }).click();
  await expect(page.getByRole("list", { name: "Flags" })).toHaveCount(0);
  await expect(page.getByText("Flagged:")).toHaveCount(0);
  expect((await finance.get(`/receipts/${second.id}`)).body.flags).toEqual([]);
});

test("a warning that came while the run's page was open is shown before its bank file", async ({ page, newApp }) => {
  const { app, admin, finance } = await newCompany(newApp, { home_currency: "EUR", iban: IBANS[0] });
  const ann = await app.person("employee", "Sample Ann");
  await ann.mutate("people.setBankDetails", { employee_id: ann.id, iban: IBANS[1] });
  await approved(finance, ann.id, { ...LUNCH, currency: "EUR" });
  const { body: run } = await admin.json("POST", "/pay-runs", MONTH);
  await visitAs(page, app, await app.person("finance"), `/reimbursements?view=runs&run=${run.id}`);
  await expect(page.getByRole("button", { name: "SEPA" })).toBeVisible();

  await approved(finance, ann.id, { ...LUNCH, currency: "EUR" });
  await page.getByRole("button", { name: "SEPA" }).click();
  const dialog = page.getByRole("dialog", { name: "Check these before you pay" });
  await expect(dialog).toContainText("1 new warning since this run was made");
  await expectAccessible(page);
  expect((await admin.get(`/pay-runs/${run.id}`)).body.exported_at).toBeNull();
  await Promise.all([page.waitForEvent("download"), dialog.getByRole("button", { name: "Take the file" }).click()]);
  await expect(page.getByText("bank file taken on")).toBeVisible();
});

test("an advance is given and paid, and what is left of it is paid back", async ({ page, browser, newApp }) => {
  const { app, admin, finance } = await newCompany(newApp);
  const ann = await app.person("employee", "Sample Ann");
  const phone = await (await browser.newContext(PHONE)).newPage();
  const own = phone.getByRole("region", { name: "Your balance" });
  const record = async (amount) => {
    await page.getByLabel("Amount in USD").fill(amount);
    await page.getByLabel("Note").fill("Trade fair");
    await expectAccessible(page);
    await page.getByRole("button", { name: "Record it" }).click();
    await expect(page.getByRole("dialog")).toHaveCount(0);
  };
  await visitAs(page, app, await app.person("finance"), "/reimbursements?view=balances");
  await page.getByLabel("Give an advance, or settle a debt").selectOption(ann.id);
  await record("300");
  const { body: run } = await admin.json("POST", "/pay-runs", MONTH);
  await admin.patch(`/pay-runs/${run.id}/status`, { status: "paid" });
  await approved(finance, ann.id, { amount: "180" });

  await visitAs(phone, app, ann, "/my");
  await expect(own).toContainText(/You owe\s*120\.00/);
  await expectAccessible(phone);
  await visit(page, `${app.url}/reimbursements?view=balances`);
  await expect(page.getByRole("row", { name: /Sample Ann Owes/ })).toContainText("-120.00");
  await page.getByRole("button", { name: "Sample Ann" }).click();
  await record("120");
  await expect(page.getByText("Nobody is owed anything, and nobody owes")).toBeVisible();
});
