import { readFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import { PHONE, expect, expectAccessible, test, visit, visitAs } from "../support/browser";
import { pdf, uniquePdf } from "../support/files";

/** A queue of one employee's receipts, which shows them in the order given. */
async function queueOf(page, app, merchants, file) {
  const employee = await app.person();
  const receipts = {};
  for (const merchant of merchants.toReversed()) receipts[merchant] = await employee.receipt({ merchant }, file);
  await visitAs(page, app, await app.person("finance"), `/review?employee_id=${employee.id}`);
  const expectStatuses = (...expected) =>
    expect
      .poll(async () => (await employee.get("/receipts")).body.map(({ status }) => status.replace("_review", "")))
      .toEqual(expected);
  return { employee, receipts, expectStatuses };
}

const expectOpen = (page, merchant) =>
  expect(page.getByRole("region", { name: "Expense" }).getByRole("heading", { level: 2 })).toHaveText(merchant);

test("the queue is cleared from the keyboard, with a reason, an undo and a selection", async ({ page, app }) => {
  const { employee, receipts, expectStatuses } = await queueOf(page, app, ["One", "Two", "Three", "Four", "Five"]);
  await expectOpen(page, "One");
  await expectAccessible(page);

  await page.keyboard.press("a");
  await expectOpen(page, "Two");
  await page.keyboard.press("r");
  await page.keyboard.press("Enter");
  await expect(page.getByText("Give a reason.")).toBeVisible();
  await page.keyboard.type("A personal purchase\n");
  await expectOpen(page, "Three");
  await expectStatuses("approved", "rejected", "pending", "pending", "pending");
  expect((await employee.get(`/receipts/${receipts.Two.id}`)).body.notes).toBe("A personal purchase");

  await page.keyboard.press("u");
  await expectOpen(page, "Two");
  await expect(page.getByText("Reopened by Sample finance")).toBeVisible();
  await expect(page.getByText("4 expenses")).toBeVisible();
  for (const key of ["j", "Shift+ArrowDown", "Shift+ArrowDown"]) await page.keyboard.press(key);
  await expect(page.getByText("3 selected")).toBeVisible();
  await page.keyboard.press("a");
  await expectStatuses("approved", "pending", "approved", "approved", "approved");
  await expectOpen(page, "Two");
});

test("a new upload appears without moving the open receipt, and a colleague's decision is not overwritten", async ({
  page,
  app,
}) => {
  const { employee, receipts, expectStatuses } = await queueOf(page, app, ["Contested"]);
  await employee.receipt({ merchant: "Latecomer" });
  await expect(page.getByRole("list", { name: "Queue" })).toContainText("Latecomer");
  await expectOpen(page, "Contested");

  await app.service.setStatus(receipts.Contested, "rejected", { notes: "No" });
  await expect(page.getByText("Someone changed this expense")).toBeVisible();
  await page.keyboard.press("a");
  await expect(page.getByText("Not changed: Contested. Service key changed this expense")).toBeVisible();
  await expectStatuses("pending", "rejected");
});

test("approving a copy of an approved file asks why", async ({ page, app }) => {
  const { expectStatuses } = await queueOf(page, app, ["First", "Copy"], { bytes: uniquePdf() });
  await page.keyboard.press("a");
  await expectOpen(page, "Copy");
  await page.keyboard.press("a");
  await page.getByLabel("Reason").fill("A split bill");
  await page.keyboard.press("Enter");
  await expectStatuses("approved", "approved");
});

test("a late refusal of a copy does not take over the reason that is being typed for another", async ({
  page,
  app,
}) => {
  const { receipts, expectStatuses } = await queueOf(page, app, ["Copy", "Next", "First"], { bytes: uniquePdf() });
  await app.service.setStatus(receipts.First, "approved");
  let answer;
  const held = new Promise((resolve) => (answer = resolve));
  await page.route(/setStatuses/, (route) => held.then(() => route.continue()), { times: 1 });
  await page.keyboard.press("a");
  await expectOpen(page, "Next");
  await page.keyboard.press("r");
  await page.getByLabel("Reason").fill("Personal");
  answer();
  await expect(page.getByText("Not changed: Copy.")).toBeVisible();
  await page.keyboard.press("Enter");
  await expectStatuses("pending", "rejected", "approved");
});

test("a ticked receipt can be edited and then approved, and a failed decision is taken back", async ({ page, app }) => {
  const { employee, expectStatuses } = await queueOf(page, app, ["Only"]);
  await visit(page, `${app.url}/review?status=all&employee_id=${employee.id}`);
  await page.route(/setStatuses/, (route) => route.abort(), { times: 1 });
  await page.keyboard.press("a");
  await expect(page.getByText("Not changed: Only.")).toBeVisible();
  await expect(page.getByRole("group", { name: "Details" })).toContainText("In review");

  for (const key of "xe") await page.keyboard.press(key);
  await page.getByLabel("Merchant").fill("Renamed");
  await page.keyboard.press("Enter");
  await expect(page.getByRole("dialog")).toHaveCount(0);
  await expect(page.getByText("Merchant: Only → Renamed")).toBeVisible();
  await page.keyboard.press("a");
  await expectStatuses("approved");
});

test("every page of a PDF shows, zooms and turns; search and sort live in the address", async ({ page, app }) => {
  await queueOf(page, app, ["Hôtel", "Taxi"], { bytes: await pdf([["one"], ["two"]]) });
  const second = page.getByAltText("Page 2 of the receipt");
  await expect(second).toHaveJSProperty("naturalWidth", 1800);
  const before = await second.boundingBox();
  await page.keyboard.press("+");
  await expect.poll(async () => (await second.boundingBox()).width / before.width).toBeCloseTo(1.5, 1);
  await page.keyboard.press("t");
  await expect.poll(() => second.boundingBox().then(({ width, height }) => width / height)).toBeCloseTo(4 / 3, 1);

  await page.getByLabel("Sort").selectOption("Oldest upload");
  await expectOpen(page, "Taxi");
  await page.getByLabel("Search expenses").fill("hotel");
  await expect(page).toHaveURL(/sort=created_at&q=hotel/);
  await visit(page, page.url());
  await expect(page.getByRole("list", { name: "Queue" }).getByRole("listitem")).toHaveText([/Hôtel/]);
});

test("the month shows who is owed what, down to the receipts and the file", async ({ page, app }) => {
  const employee = await app.person("employee", "Sample Traveller");
  for (const claim of [
    { amount: "0.10" },
    { amount: "0.20", category: "meals" },
    { amount: "1500", currency: "JPY", merchant: "Ramen" },
  ]) {
    await app.service.setStatus(await employee.receipt({ ...claim, expense_date: "2025-07-31" }), "approved");
  }
  await employee.receipt({ amount: "5", expense_date: "2025-07-01" });
  await app.service.setStatus(
    await employee.receipt({ currency: "JPY", amount: "99", expense_date: "2025-07-02" }),
    "rejected",
  );
  await visitAs(page, app, await app.person("finance"), `/reimbursements?month=2025-08&employee_id=${employee.id}`);
  await expect(page.getByText("No matching expenses in August 2025")).toBeVisible();
  await page.getByRole("button", { name: "Previous month" }).click();

  const amounts = page.getByRole("row", { name: /Sample Traveller/ }).getByRole("cell");
  await expect(amounts).toHaveText(["5.00 USD", "0.00 USDNo rate99 JPY", "0.30 USD0.30 USDNo rate1,500 JPY"]);
  await expect(page.getByText("There is no rate for JPY on 31 Jul 2025.")).toBeVisible();
  await expectAccessible(page);
  await app.service.json("POST", "/rates", { date: "2025-07-31", base: "JPY", quote: "USD", rate: "0.007" });
  await visit(page, page.url());
  await expect(amounts.last()).toHaveText("10.80 USD0.30 USD1,500 JPY");
  await expect(page.getByRole("list", { name: "By category" }).getByRole("listitem")).toHaveText([
    "Other15.60 USD",
    "Meals0.20 USD",
  ]);
  await expect(page.getByRole("list", { name: "Spending by month" }).getByRole("button").last()).toHaveAccessibleName(
    "July 2025: 15.80 USD",
  );
  await page.getByRole("button", { name: /Sample Traveller.*5 expenses/ }).click();
  await expect(page.getByRole("link", { name: /Ramen/ })).toBeVisible();
  await expectAccessible(page);
  await page.setViewportSize(PHONE.viewport);
  await expectAccessible(page);

  await page.getByLabel("Status").selectOption("Approved");
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("link", { name: /CSV/ }).click(),
  ]);
  expect(parse(readFileSync(await download.path()), { bom: true, columns: true }).map((row) => row.amount)).toEqual([
    "0.10",
    "0.20",
    "1500",
  ]);
  await page.getByRole("link", { name: /Ramen/ }).click();
  await expectOpen(page, "Ramen");
});

test.describe("on a phone", () => {
  test.use(PHONE);

  test("the receipt takes the list's place, and is decided by touch", async ({ page, app }) => {
    const { expectStatuses } = await queueOf(page, app, ["One", "Two"]);
    await expectAccessible(page);
    await page.getByRole("button", { name: /^One/ }).tap();
    await expectAccessible(page);
    await page.getByRole("button", { name: "Approve", exact: true }).tap();
    await expectOpen(page, "Two");
    await expectStatuses("approved", "pending");
  });
});
