import { randomBytes } from "node:crypto";
import sharp from "sharp";
import { scriptBytes } from "../../src/bench/pages";
import { PHONE, asUpload, expect, expectAccessible, test, visit, visitAs } from "../support/browser";
import { heic, marked, markedCorner, uniquePdf } from "../support/files";

test.use(PHONE);

const card = (page, name) => page.getByRole("listitem", { name, exact: true });

async function fill(form, merchant, amount) {
  await form.getByLabel("Merchant").fill(merchant);
  await form.getByLabel("Amount").fill(amount);
  await form.getByLabel("Date").fill("2026-02-27");
}

test("several files go at once; a bad one, a gap and a lost answer each hold back only their own", async ({
  page,
  app,
}) => {
  const employee = await app.person();
  await visitAs(page, app, employee, "/upload");
  await expect(page.getByRole("button", { name: "Take a photo" })).toBeVisible();
  await expectAccessible(page);

  // The server gets this upload, and the phone never hears back.
  let isLosing = true;
  const loseAnswer = async (route) => {
    if (!isLosing) return route.fallback();
    const key = route.request().headers()["idempotency-key"];
    await employee.draft(
      { employee_id: employee.id },
      { bytes: heic(), name: "taxi.heic", headers: { "idempotency-key": key } },
    );
    await route.abort();
  };
  await page.route("**/receipts", loseAnswer);
  await page.getByLabel("Camera").setInputFiles(asUpload("taxi.heic", heic()));
  await expect(card(page, "taxi.heic")).toContainText("could not be reached");
  await fill(card(page, "taxi.heic"), "Taxi", "23");
  // The page tries again by itself.
  const answered = page.waitForResponse("**/receipts");
  isLosing = false;
  await answered;

  await page
    .getByLabel("Receipt files")
    .setInputFiles([asUpload("cafe.pdf", uniquePdf()), asUpload("notes.jpg", Buffer.from("words"))]);
  await expect(card(page, "notes.jpg")).toContainText("not accepted");
  await fill(card(page, "cafe.pdf"), "Cafe", "12,34,5");
  await page.getByRole("button", { name: "Send all 2" }).click();
  await expect(page.getByText("1 expense sent")).toBeVisible();
  await expect(card(page, "cafe.pdf").getByLabel("Amount")).toBeFocused();
  await expect(card(page, "cafe.pdf").getByLabel("Merchant")).toHaveValue("Cafe");
  await expectAccessible(page);

  await card(page, "cafe.pdf").getByLabel("Amount").fill("1,234.5");
  await expect(card(page, "cafe.pdf")).toContainText("1,234.50 USD");
  await page.keyboard.press("Enter");
  await expect(card(page, "cafe.pdf")).toHaveCount(0);
  expect((await employee.get("/receipts")).body).toMatchObject([
    { merchant: "Cafe", amount_cents: 123450, status: "pending_review" },
    { merchant: "Taxi", amount_cents: 2300, status: "pending_review" },
  ]);
});

test("a photo over the limit is made smaller and upright", async ({ page, app }) => {
  const employee = await app.person();
  const grain = {
    input: randomBytes(3000 * 4000),
    raw: { width: 3000, height: 4000, channels: 1 },
    blend: "difference",
  };
  const upright = await marked()
    .resize(3000, 4000)
    .composite([{ ...grain, input: grain.input.map((level) => level >> 2) }])
    .jpeg({ quality: 98 })
    .toBuffer();
  const photo = await sharp(upright).rotate(270).withMetadata({ orientation: 6 }).jpeg({ quality: 98 }).toBuffer();
  expect(photo.length).toBeGreaterThan(5_242_880);

  await visitAs(page, app, employee, "/upload");
  await page.getByLabel("Camera").setInputFiles(asUpload("IMG_1.JPG", photo, "image/jpeg"));
  await expect(page.getByText("made smaller")).toBeVisible();
  const [{ id }] = (await employee.get("/receipts")).body;
  const { bytes } = await employee.get(`/receipts/${id}/file`);
  const { width, height } = await sharp(bytes).metadata();
  expect([await markedCorner(bytes), height > width, width > 1500]).toEqual(["top left", true, true]);
});

test("dropped and pasted files become drafts, which outlive the page with what was typed", async ({ page, app }) => {
  const employee = await app.person();
  await visitAs(page, app, employee, "/upload");
  await expect(async () => {
    await page.evaluate(
      (bytes) => {
        const holding = (name) => {
          const data = new DataTransfer();
          data.items.add(new File([new Uint8Array(bytes)], name));
          return data;
        };
        window.dispatchEvent(new DragEvent("drop", { dataTransfer: holding("dropped.pdf") }));
        window.dispatchEvent(new ClipboardEvent("paste", { clipboardData: holding("pasted.pdf") }));
      },
      [...uniquePdf()],
    );
    await expect(card(page, "pasted.pdf")).toBeVisible({ timeout: 5000 });
  }).toPass();
  await card(page, "dropped.pdf").getByLabel("Description").fill("Kept");
  await page.getByRole("button", { name: "Remove pasted.pdf" }).click();
  await expect.poll(async () => (await employee.get("/receipts")).body).toMatchObject([{ description: "Kept" }]);
  await visit(page, page.url());
  await expect(card(page, "dropped.pdf").getByLabel("Description")).toHaveValue("Kept");
});

test("a photo that failed to upload outlives a visit to another page, and what was sent elsewhere is gone", async ({
  page,
  app,
}) => {
  const employee = await app.person();
  const sent = await employee.receipt({ draft: "true" }, { name: "sent.pdf" });
  await visitAs(page, app, employee, "/upload");
  await page.route("**/receipts", (route) => route.abort());
  await page.getByLabel("Camera").setInputFiles(asUpload("taxi.heic", heic()));
  await expect(card(page, "taxi.heic")).toContainText("Not uploaded");

  await page.getByRole("link", { name: "Mine" }).click();
  await expect(page.getByRole("heading", { name: "My expenses" })).toBeVisible();
  await employee.setStatus(sent, "pending_review");
  await page.goBack();
  const retried = page.waitForEvent("requestfailed", (request) => request.url().endsWith("/receipts"));
  await card(page, "taxi.heic").getByRole("button", { name: "Try again" }).click();
  await retried;
  await page.unroute("**/receipts");
  await expect(card(page, "taxi.heic")).toContainText("Saved as a draft");
  await expect(card(page, "sent.pdf")).toHaveCount(0);
});

test("a card does not overwrite a change that was made elsewhere", async ({ page, app }) => {
  const employee = await app.person();
  const draft = await employee.receipt({ draft: "true" });
  // This comes first, or a poll that is already on its way could bring the change to the page.
  await page.route(/receipts\.get/, (route) => route.abort());
  await visitAs(page, app, employee, "/upload");
  await employee.patch(`/receipts/${draft.id}`, { amount: "99" });
  await page.getByRole("button", { name: "Send for review" }).click();
  await expect(page.getByText("changed this expense after you opened it")).toBeVisible();
  await page.unroute(/receipts\.get/);
  await expect(page.getByLabel("Amount")).toHaveValue("99.00");
  expect(await employee.fresh(draft)).toMatchObject({ amount_cents: 9900, status: "draft" });
});

test.describe("in a locale with a decimal comma", () => {
  test.use({ locale: "de-DE" });

  test("a rejected receipt shows its note, and is fixed and sent again", async ({ page, app }) => {
    const employee = await app.person();
    const receipt = await employee.receipt({ currency: "EUR" });
    await app.service.setStatus(receipt, "rejected", { notes: "<b>Wrong amount</b>" });
    await visitAs(page, app, employee, "/my");
    await expect(page.getByText("“<b>Wrong amount</b>”")).toBeVisible();
    await expectAccessible(page);

    await page.getByText("Fix and send again").click();
    await expect(page.getByLabel("Amount")).toHaveValue("18,45");
    await page.getByLabel("Amount").fill("1.234");
    await expect(page.getByText("1.234,00 EUR")).toBeVisible();
    await expectAccessible(page);
    await page.getByRole("button", { name: "Send for review" }).click();
    await expect(page.getByRole("list", { name: "Expenses" })).toContainText("In review");
    expect((await employee.get(`/receipts/${receipt.id}`)).body.amount_cents).toBe(123400);
  });
});

test("a company that has turned nothing on sees the plain fields, under a receipt that can be read", async ({
  page,
  app,
}) => {
  await visitAs(page, app, await app.person(), "/upload");
  await page.getByLabel("Camera").setInputFiles(asUpload("cafe.png", await marked().png().toBuffer(), "image/png"));
  await expect
    .poll(async () => (await page.getByAltText("Page 1 of the receipt").boundingBox()).width)
    .toBeGreaterThan(270);
  await expect(card(page, "cafe.png").locator("label")).toHaveText([
    "Merchant",
    "Amount",
    "Currency",
    "Date",
    "Category",
    "Description",
  ]);
  await expect(page.getByRole("button", { name: /Mileage|Per diem/ })).toHaveCount(0);
  await expect(page.getByRole("button", { name: "Send for review" })).toBeInViewport();
});

test("thirty good drafts are rows within two screens, and the one with a flag is open", async ({ page, app }) => {
  const employee = await app.person();
  for (let amount = 1; amount <= 30; amount++)
    await employee.receipt({ draft: "true", amount: `${amount}` }, { name: `${amount}.pdf` });
  await visitAs(page, app, employee, "/upload");
  expect((await page.getByRole("list", { name: "Drafts" }).boundingBox()).height).toBeLessThan(
    2 * PHONE.viewport.height,
  );
  await expect(page.getByLabel("Merchant")).toHaveCount(0);
  await expectAccessible(page);

  await employee.receipt({ draft: "true", expense_date: "2999-01-01" }, { name: "odd.pdf" });
  await visit(page, page.url());
  await expect(card(page, "odd.pdf").getByLabel("Date")).toHaveValue("2999-01-01");
  await card(page, "7.pdf").getByRole("button", { expanded: false }).tap();
  await card(page, "7.pdf").getByLabel("Amount").fill("70");
  await page.getByRole("button", { name: "Send all 31" }).tap();
  await expect(page.getByText("31 expenses sent")).toBeVisible();
  expect((await employee.get("/receipts?sort=-amount&limit=1")).body).toMatchObject([{ amount_cents: 7000 }]);
});

test("the browser finds nothing against installing the upload page", async ({ page, app }) => {
  await visitAs(page, app, await app.person(), "/upload");
  const { errors, data } = await (await page.context().newCDPSession(page)).send("Page.getAppManifest");
  const manifest = JSON.parse(data);
  expect([errors, manifest]).toMatchObject([[], { name: "Chitbook", start_url: "/upload", display: "standalone" }]);
  for (const { src, sizes } of manifest.icons) {
    const { width, height } = await sharp((await app.nobody.get(src)).bytes).metadata();
    expect(`${width}x${height}`).toBe(sizes);
  }
});

test("the upload page needs under 250 KB of compressed script", async ({ page, app }) => {
  await visitAs(page, app, await app.person(), "/upload");
  await page.waitForLoadState("networkidle");
  const bytes = await scriptBytes(page);
  expect(bytes).toBeGreaterThan(0);
  expect(bytes).toBeLessThan(250_000);
});
