import { TOTP } from "otpauth";
import { PASSWORD } from "../support/app";
import { expect, expectAccessible, test, visit, visitAs } from "../support/browser";
import { IBANS, newCompany } from "../support/month-end";

test("finance has to turn on a second factor, signs in with it, and confirms a change of account", async ({
  newApp,
  page,
}) => {
  const { app, admin } = await newCompany(newApp, { require_second_factor: true, home_currency: "EUR" });
  const fay = await app.person("finance");
  const button = (name) => page.getByRole("button", { name, exact: true });
  await visitAs(page, app, fay, "/");
  const other = await app.signIn(fay.email, PASSWORD);
  expect((await other.get("/pay-runs")).body.code).toBe("second_factor");
  await button("Turn on").click();
  await page.getByLabel("Your password").fill(PASSWORD);
  await button("Continue").click();
  const totp = new TOTP({ secret: await page.getByLabel("Setup key", { exact: true }).inputValue() });
  await expectAccessible(page);
  const used = totp.generate();
  await page.getByLabel("Six-digit code").fill(used);
  await button("Finish").click();
  const recovery = await page.getByRole("list", { name: "Recovery codes" }).getByRole("listitem").first().textContent();
  expect((await other.get("/receipts")).status).toBe(401);
  expect((await (await app.signIn(fay.email, PASSWORD)).get("/receipts")).status).toBe(401);

  await page.context().clearCookies();
  await visit(page, `${app.url}/signin`);
  await page.getByLabel("E-mail").fill(fay.email);
  await page.getByLabel("Password").fill(PASSWORD);
  await button("Sign in").click();
  await page.getByLabel("Code").fill(used);
  await button("Sign in").click();
  await expect(page.getByText("This code is wrong, or has been used.")).toBeVisible();
  await page.getByLabel("Code").fill(recovery);
  await button("Sign in").click();
  await expect(page).toHaveURL(/\/review/);

  await app.data.sql(`UPDATE "Session" SET "confirmedAt" = NULL`);
  await visit(page, `${app.url}/account`);
  await button("Add account").click();
  await page.getByRole("textbox", { name: "IBAN" }).fill(IBANS[1]);
  await button("Save account").click();
  await page.getByLabel("Your password or a code").fill(recovery);
  await button("Save account").click();
  await expect(page.getByText("This is neither your password nor a current code.")).toBeVisible();
  await page.getByLabel("Your password or a code").fill(totp.generate({ timestamp: Date.now() + 30_000 }));
  await button("Save account").click();
  await expect(page.getByText("Bank details saved.")).toBeVisible();

  await admin.mutate("people.removeSecondFactor", { employee_id: fay.id });
  expect((await (await app.signIn(fay.email, PASSWORD)).get("/receipts")).status).toBe(200);
});

test("a new admin's checklist ticks itself off, and goes with the first paid run", async ({ newApp, page }) => {
  const { app, admin, finance } = await newCompany(newApp, { home_currency: "EUR" });
  const ada = await app.person("admin");
  await visitAs(page, app, ada, "/admin");
  await expect(page.getByText("1 of 6 done")).toBeVisible();
  await admin.patch("/settings", { iban: IBANS[0] });
  await finance.setStatus(await ada.receipt(), "approved");
  await expect(page.getByText("4 of 6 done")).toBeVisible();
  const run = (await finance.json("POST", "/pay-runs", { month: "2026-02" })).body;
  await finance.patch(`/pay-runs/${run.id}/status`, { status: "paid" });
  await expect(page.getByText("Getting started")).toHaveCount(0);
});
