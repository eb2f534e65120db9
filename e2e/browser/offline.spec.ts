import { once } from "node:events";
import { createServer } from "node:net";
import path from "node:path";
import { chromium } from "@playwright/test";
import { PHONE, asUpload, expect, expectAccessible, test, visit, visitAs } from "../support/browser";
import { uniquePdf } from "../support/files";

const expensesOf = async (person) => (await person.get("/receipts")).body;
const WAITING = /Not yet safe on the server: 1 receipt\. All is kept on this device/;

async function visitOnce(page, app, person) {
  await visitAs(page, app, person, "/upload");
  await page.evaluate(() => navigator.serviceWorker.ready);
}

async function photograph(page, merchant) {
  await page.getByLabel("Receipt files").setInputFiles(asUpload("taxi.pdf", uniquePdf()));
  await page.getByLabel("Merchant").fill(merchant);
  await page.getByLabel("Amount").fill("23.50");
  await page.getByLabel("Date").fill("2026-02-27");
}

test("with the server down, a receipt waits through a closed browser, and is sent once when it is back", async ({
  newApp,
  launchOptions,
}) => {
  const app = await newApp.running();
  const ann = await app.person();
  const launch = () => chromium.launchPersistentContext(path.join(app.folder, "phone"), { ...launchOptions, ...PHONE });
  let phone = await launch();
  let page = await phone.newPage();
  await ann.draft({ merchant: "Private Clinic" });
  await visitOnce(page, app, ann);
  const cookies = await phone.cookies();
  await app.stop();

  await visit(page, `${app.url}/upload`);
  await expect(page.getByText("There is no connection.")).toBeVisible();
  await photograph(page, "Sample Taxi");
  await page.getByRole("button", { name: "Send for review" }).click();
  await expect(page.getByText(WAITING)).toBeVisible();
  await expect(page.getByText("Will be sent when there is a connection")).toBeVisible();
  await expectAccessible(page);
  const cached = await page.evaluate(async () => {
    const cache = await caches.open((await caches.keys())[0]);
    return Promise.all(
      (await cache.keys()).map(async (request) => [
        new URL(request.url).pathname,
        await (await cache.match(request)).text(),
      ]),
    );
  });
  expect(
    cached
      .map(([name]) => name)
      .filter((name) => !name.startsWith("/_next/static/"))
      .sort(),
  ).toEqual(["/icon.svg", "/offline"]);
  expect(cached.join()).not.toMatch(new RegExp(`Private Clinic|${ann.id}`));
  await phone.close();

  phone = await launch();
  await phone.addCookies(cookies);
  page = await phone.newPage();
  await visit(page, `${app.url}/upload`);
  await expect(page.getByLabel("Merchant")).toHaveValue("Sample Taxi");
  await app.start();
  await expect
    .poll(() => expensesOf(ann), { timeout: 40_000 })
    .toMatchObject([{ merchant: "Sample Taxi", amount_cents: 2350, status: "pending_review" }, { status: "draft" }]);
  await expect(page.getByText(/Not yet safe/)).toHaveCount(0);
  await phone.close();
});

test("on a connection that only hangs, the page still opens, and a new release replaces it", async ({
  page,
  newApp,
}) => {
  const app = await newApp.running();
  await visitOnce(page, app, await app.person());
  const keptPage = () => page.evaluate(async () => (await caches.match("/offline")).text());
  await app.stop();
  const sockets = [];
  const silent = createServer((socket) => sockets.push(socket.on("error", () => undefined)));
  await once(silent.listen(app.env.PORT, "127.0.0.1"), "listening");
  await visit(page, `${app.url}/upload`);
  await expect(page.getByRole("button", { name: "Choose files" })).toBeVisible();
  silent.close();
  for (const socket of sockets) socket.destroy();

  await app.start({ APP_NAME: "Renamed Books" });
  await visit(page, `${app.url}/upload`);
  await expect.poll(keptPage).toContain("Renamed Books");
});

test("an answer that is lost makes no second expense", async ({ page, app }) => {
  const ann = await app.person();
  await visitOnce(page, app, ann);
  await page.route("**/receipts", (route) => route.abort());
  const sent = page.waitForRequest("**/receipts");
  const bytes = uniquePdf();
  await page.getByLabel("Receipt files").setInputFiles(asUpload("taxi.pdf", bytes));
  await ann.draft(
    { employee_id: ann.id },
    { bytes, name: "taxi.pdf", headers: { "idempotency-key": await (await sent).headerValue("idempotency-key") } },
  );
  await page.getByLabel("Merchant").fill("Sample Taxi");
  await expect(page.getByText(WAITING)).toBeVisible();

  await page.goto("about:blank");
  await page.unroute("**/receipts");
  await visit(page, `${app.url}/upload`);
  await expect.poll(() => expensesOf(ann)).toMatchObject([{ merchant: "Sample Taxi" }]);
  await expect(page.getByRole("list", { name: "Drafts" }).getByRole("listitem")).toHaveCount(1);
});

test("what waits is never sent under another's sign-in, and signing out warns of it", async ({
  page,
  context,
  app,
}) => {
  const [ann, fay] = [await app.person(), await app.person("finance")];
  await visitOnce(page, app, ann);
  await page.route("**/receipts", (route) => route.abort());
  await photograph(page, "Sample Taxi");
  await expect(page.getByText(WAITING)).toBeVisible();

  const other = await context.newPage();
  await visit(other, `${app.url}/account`);
  await other.getByRole("button", { name: "Sign out" }).click();
  await expect(other.getByRole("dialog")).toContainText("1 receipt not yet on the server");
  await other.getByRole("button", { name: "Sign out anyway" }).click();
  await other.waitForURL("**/signin");
  await visitAs(other, app, fay, "/upload");
  await page.unroute("**/receipts");
  await expect(page.getByText("Your session has ended.")).toBeVisible();
  await expect(other.getByRole("list", { name: "Drafts" })).toHaveCount(0);
  expect(await expensesOf(ann)).toEqual([]);

  await page.close();
  await visitAs(other, app, ann, "/upload");
  await expect.poll(() => expensesOf(ann)).toMatchObject([{ merchant: "Sample Taxi", status: "draft" }]);
});

test("a file from the share sheet becomes a draft", async ({ page, app }) => {
  const ann = await app.person();
  await visitOnce(page, app, ann);
  const { action, enctype, params } = (await app.nobody.get("/manifest.webmanifest")).body.share_target;
  await page.evaluate(
    ([action, enctype, name]) => {
      const form = Object.assign(document.createElement("form"), { method: "POST", action, enctype });
      form.append(Object.assign(document.createElement("input"), { type: "file", name, id: "shared" }));
      document.body.append(form);
    },
    [action, enctype, params.files[0].name],
  );
  await page.locator("#shared").setInputFiles(asUpload("shared.pdf", uniquePdf(), "application/pdf"));
  await page.locator("#shared").evaluate((input) => input.form.submit());
  await expect.poll(() => expensesOf(ann)).toMatchObject([{ original_filename: "shared.pdf", status: "draft" }]);
});

test("a page that is added without a connection goes up with its receipt, and a removal outlasts a send", async ({
  app,
  page,
  context,
}) => {
  const ann = await app.person();
  const unwanted = await ann.draft(
    { merchant: "Unwanted", amount: "1", expense_date: "2026-02-01" },
    { name: "unwanted.pdf" },
  );
  await visitOnce(page, app, ann);
  await context.setOffline(true);
  await page.getByRole("button", { name: "Send for review" }).click();
  await expect(page.getByText("Will be sent when")).toBeVisible();
  await page.getByRole("button", { name: "Remove unwanted.pdf" }).click();
  await expect(page.getByText("Will be removed when")).toBeVisible();

  await page.getByLabel("Receipt files").setInputFiles(asUpload("taxi.pdf", uniquePdf()));
  const row = page.getByRole("listitem", { name: "taxi.pdf" });
  for (const [label, text] of Object.entries({ Merchant: "Sample Taxi", Amount: "9.99", Date: "2026-02-27" }))
    await row.getByLabel(label).fill(text);
  for (const name of ["2.pdf", "3.pdf"]) await row.getByLabel("File to add").setInputFiles(asUpload(name, uniquePdf()));
  await page.getByRole("button", { name: "Send for review" }).click();
  await expect(row.getByText("Will be sent when")).toBeVisible();
  await context.setOffline(false);
  await expect
    .poll(() => expensesOf(ann))
    .toMatchObject([
      { status: "pending_review", files: ["taxi.pdf", "2.pdf", "3.pdf"].map((name) => ({ original_filename: name })) },
    ]);
  expect((await ann.get(`/receipts/${unwanted.id}`)).status).toBe(404);
});

test("what is typed and sent in a second tab holds when the first one uploads it", async ({
  newApp,
  page,
  context,
}) => {
  const app = await newApp.running();
  const ann = await app.person();
  await visitOnce(page, app, ann);
  await app.stop();
  await photograph(page, "First");
  await expect(page.getByText(WAITING)).toBeVisible();
  const second = await context.newPage();
  await visit(second, app.url);
  await second.getByLabel("Merchant").fill("Second");
  await second.getByRole("button", { name: "Send for review" }).click();
  await expect(second.getByText("Will be sent when")).toBeVisible();
  await second.close();
  await app.start();
  await expect
    .poll(() => expensesOf(ann), { timeout: 40_000 })
    .toMatchObject([{ merchant: "Second", status: "pending_review" }]);
});
