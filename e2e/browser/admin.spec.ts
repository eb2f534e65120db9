import { PASSWORD } from "../support/app";
import { asUpload, expect, expectAccessible, test, visit, visitAs } from "../support/browser";
import { uniquePdf } from "../support/files";

test("the first admin sets up, uploads, and is shown the ways on from their own expense", async ({ page, newApp }) => {
  const app = await (await newApp()).start();
  await expect.poll(() => app.output).toContain("/setup");
  const [link] = /http\S+\/setup\S+/.exec(app.output);
  await visit(page, link);
  await page.getByLabel("Company").fill("Sample GmbH");
  await page.getByLabel("Currency").selectOption("EUR");
  await page.getByLabel("Your name").fill("Sample Founder");
  await page.getByLabel("E-mail").fill("founder@example.com");
  await page.getByLabel("Password").fill("short");
  await page.getByRole("button", { name: "Create the admin" }).click();
  await expect(page.getByLabel("Password")).toHaveAccessibleDescription(/needs at least 8/);
  await expectAccessible(page);
  await page.getByLabel("Password").fill(PASSWORD);
  await page.keyboard.press("Enter");

  await expect(page.getByText("Sample GmbH is set up")).toBeVisible();
  const welcome = page.url();
  await page.getByRole("link", { name: "Invite your colleagues" }).click();
  await expect(page.getByRole("dialog")).toContainText("Invite");
  await visit(page, welcome);
  await page.getByLabel("Receipt files").setInputFiles(asUpload("lunch.pdf", uniquePdf()));
  await page.getByLabel("Merchant").fill("Lunch Place");
  await page.getByLabel("Amount").fill("12,50");
  await page.getByLabel("Date").fill("2026-02-27");
  await page.getByRole("button", { name: "Send for review" }).click();
  await page.getByRole("link", { name: "Go to the review queue" }).click();

  await expect(page.getByText("This is your own expense")).toBeVisible();
  await expect(page.getByRole("link", { name: "Invite a reviewer" })).toBeVisible();
  await page.getByRole("button", { name: "Allow self-approval" }).click();
  await page.getByRole("button", { name: "Approve", exact: true }).click();
  await expect(page.getByText("Nothing to review")).toBeVisible();
  await expect
    .poll(async () => (await app.service.get("/receipts")).body)
    .toMatchObject([{ employee_id: "founder", amount_cents: 1250, currency: "EUR", status: "approved" }]);

  await visit(page, link);
  await expect(page.getByRole("heading", { name: "This link no longer works" })).toBeVisible();
});

test("an admin invites someone, who chooses a password and later signs in", async ({ page, app }) => {
  await visitAs(page, app, await app.person("admin"), "/admin");
  await page.getByRole("button", { name: "Invite", exact: true }).click();
  await page.getByLabel("Name").fill("Sample Newcomer");
  await page.getByLabel("E-mail").fill("newcomer@example.com");
  await page.getByLabel("Employee id").fill("new-1");
  await expectAccessible(page);
  await page.keyboard.press("Enter");
  const link = await page.getByLabel("Link", { exact: true }).inputValue();
  await page.keyboard.press("Escape");
  await expect(page.getByRole("button", { name: /Sample Newcomer.*No password/ })).toBeVisible();
  await expectAccessible(page);

  await visit(page, link);
  await expectAccessible(page);
  await page.getByLabel("Password").fill(PASSWORD);
  await page.keyboard.press("Enter");
  await page.getByRole("link", { name: /Sample Newcomer/ }).click();
  await expect(page.getByText("new-1")).toBeVisible();
  await expectAccessible(page);
  await page.getByRole("button", { name: "Sign out" }).click();
  await page.waitForURL("**/signin");

  await visit(page, `${app.url}/signin?next=//other.example/`);
  await page.getByLabel("E-mail").fill("newcomer@example.com");
  await page.getByLabel("Password").fill("not the password");
  await page.keyboard.press("Enter");
  await expect(page.getByText("password is wrong")).toBeVisible();
  await expectAccessible(page);
  await page.getByLabel("Password").fill(PASSWORD);
  await page.keyboard.press("Enter");
  await expect(page).toHaveURL(`${app.url}/upload`);
});

test("an admin changes the categories, and makes and revokes a key", async ({ page, newApp }) => {
  const app = await newApp.running();
  await visitAs(page, app, await app.person("admin"), "/admin?tab=policy");
  await page.getByLabel("Categories", { exact: true }).fill("Books, other, books");
  await expectAccessible(page);
  await page.getByRole("button", { name: "Save categories" }).click();
  await page.getByLabel("Limit for books").fill("25,5");
  await page.getByRole("button", { name: "Save policy" }).click();
  await expect(page.getByText("Saved.")).toHaveCount(2);
  await page.getByRole("button", { name: "Audit" }).click();
  await expect(page.getByRole("list", { name: "Entries" })).toContainText("Category limits: books: 25.50");
  await expectAccessible(page);

  await page.getByRole("button", { name: "Keys" }).click();
  await page.getByRole("button", { name: "New key" }).click();
  await page.getByLabel("Label").fill("Payroll");
  await page.keyboard.press("Enter");
  const script = app.withKey(await page.getByLabel("Key", { exact: true }).inputValue());
  expect((await script.get("/settings")).body.categories).toEqual(["books", "other"]);
  await page.keyboard.press("Escape");
  await expectAccessible(page);
  await page.getByRole("button", { name: "Revoke Payroll" }).click();
  await page.getByRole("button", { name: "Revoke the key" }).click();
  await expect(page.getByText("Payroll")).toHaveCount(0);
  expect((await script.get("/settings")).status).toBe(401);
});

test("the API docs run a request, with no file from another host", async ({ page, app }) => {
  await page.goto(`${app.url}/docs`);
  await page.getByText("Whether the process is alive").click();
  await page.getByRole("button", { name: "Try it out" }).click();
  await page.getByRole("button", { name: "Execute" }).click();
  await expect(page.locator(".live-responses-table")).toContainText("x-request-id");
});

test("an admin imports people, after a file with an error and a preview", async ({ page, newApp }) => {
  const app = await newApp.running();
  await visitAs(page, app, await app.person("admin"), "/admin");
  const pick = (email) =>
    page
      .getByLabel("File to import")
      .setInputFiles(asUpload("staff.csv", Buffer.from(`Employee ID;Name;E-mail\ns-1;Sample One;${email}`)));
  await pick("nowhere");
  await expect(page.getByText("row 2, email: This is not an e-mail address.")).toBeVisible();
  await page.keyboard.press("Escape");
  await pick("one@example.com");
  await expect(page.getByText("1 new, 0 changed, 0 unchanged.")).toBeVisible();
  await expectAccessible(page);
  await page.getByRole("button", { name: "Import these" }).click();
  await page.getByRole("button", { name: /Sample One/ }).click();
  await page.getByRole("button", { name: "Add account" }).click();
  await page.getByLabel("Routing number").fill("123456780");
  await page.getByLabel("Account number").fill("5550001234");
  await page.getByRole("button", { name: "Save account" }).click();
  await expect(page.getByText("••••1234, checking")).toBeVisible();
});

test("with an HTTPS address, the sign-in page over plain HTTP says where to go", async ({ page, newApp }) => {
  const app = await newApp.running({ APP_URL: "https://receipts.example.com" });
  // Browsers trust loopback, so this one is told that it is on plain HTTP.
  await page.addInitScript(() => Object.defineProperty(globalThis, "isSecureContext", { value: false }));
  await page.goto(`${app.url}/signin`);
  await expect(page.getByText("Signing in needs HTTPS")).toContainText("https://receipts.example.com");
});
