import { readFileSync } from "node:fs";
import { expect, expectAccessible, test, visit, visitAs } from "../support/browser";
import { IBANS, approved, newCompany } from "../support/month-end";

test("a run with warnings is checked and paid, and a payment that comes back is paid again", async ({
  page,
  newApp,
}) => {
  const { app, admin, finance } = await newCompany(newApp, { home_currency: "EUR", iban: IBANS[0] });
  const [ann, bob] = [await app.person("employee", "Sample Ann"), await app.person("employee", "Sample Bob")];
  await admin.mutate("people.setBankDetails", { employee_id: ann.id, iban: IBANS[1] });
  await approved(finance, ann.id, { amount: "40" });
  await finance.setStatus(await bob.receipt(), "approved");
  const button = (name) => page.getByRole("button", { name });
  const warnings = page.getByRole("region", { name: "Warnings" });

  await visitAs(page, app, await app.person("finance"), "/reimbursements?month=2026-02");
  await button("Preview pay run").click();
  for (const text of ["Sample Root entered their account", "also approved it", "no IBAN"])
    await expect(warnings).toContainText(text);
  await expectAccessible(page);
  await page.getByLabel("I have checked these warnings").check();
  await button(`Leave out ${bob.id}`).click();
  await expect(warnings).not.toContainText("Sample Bob");
  await expect(button("Make this run")).toBeDisabled();
  await page.getByLabel("I have checked these warnings").check();
  await button("Make this run").click();

  await expect(button("Xero")).toContainText("No account is set for other");
  await page.getByLabel("Pay on").fill("2099-03-09");
  const [download] = await Promise.all([page.waitForEvent("download"), button("SEPA").click()]);
  expect(readFileSync(await download.path(), "utf8")).toContain("<Dt>2099-03-09</Dt>");
  await expect(page.getByText("bank file taken on")).toBeVisible();
  await expectAccessible(page);
  await button("Mark as paid").click();
  await button("Yes, it is paid").click();
  await button("Payment returned").click();
  await page.getByLabel("The bank's reason").fill("Account closed");
  await button("Yes, it was returned").click();
  await expect(page.getByText(/^Returned on/)).toBeVisible();
  const { items } = (await admin.query("audit.list", { subject: "pay_run" })).body;
  expect(items.at(-1).changes.acknowledged.to).toBe(true);

  await visit(page, `${app.url}/reimbursements?month=2026-02`);
  await button("Preview pay run").click();
  await expect(warnings).toContainText("Their account has not changed since");
  await expect(page.getByRole("dialog").getByRole("row", { name: "Sample Ann" })).toContainText("40.00");
});

test("inviting someone onto an id that has expenses asks first", async ({ page, newApp }) => {
  const { app, admin, finance } = await newCompany(newApp);
  await finance.receipt({ employee_id: "e-7" });
  await visitAs(page, app, await app.person("admin"), "/admin?invite=employee");
  const dialog = page.getByRole("dialog");
  for (const [label, text] of Object.entries({
    Name: "Sample Hire",
    "E-mail": "hire@example.com",
    "Employee id": "E-7",
  }))
    await dialog.getByLabel(label).fill(text);
  await dialog.getByRole("button", { name: "Invite" }).click();
  await expect(dialog).toContainText("already has 1 expense");
  expect((await admin.query("people.list")).body.map(({ name }) => name)).not.toContain("Sample Hire");
  await dialog.getByRole("button", { name: "Invite anyway" }).click();
  await expect(page.getByText("Send this link to Sample Hire")).toBeVisible();
});
