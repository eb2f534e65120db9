import { PHONE, asUpload, expect, expectAccessible, test, visit, visitAs } from "../support/browser";
import { uniquePdf } from "../support/files";
import { newTeam } from "../support/team";

test.use(PHONE);

test("an expense goes from an employee to a manager on a phone, and on to finance", async ({ page, newApp }) => {
  const { app, ann, max } = await newTeam(newApp);
  for (const [merchant, amount] of [
    ["Sample Hotel", "200"],
    ["Sample Rail", "80"],
  ])
    await ann.receipt({ merchant, amount, trip: "Spring fair" });

  await visitAs(page, app, ann, "/upload");
  await page.getByLabel("Receipt files").setInputFiles(asUpload("lunch.pdf", uniquePdf()));
  await page.getByLabel("Merchant").fill("Sample Diner");
  await page.getByLabel("Amount").fill("31");
  await page.getByLabel("Date").fill("2026-02-27");
  await page.getByRole("button", { name: "Send for review" }).click();
  await page.getByRole("link", { name: "See my expenses" }).click();
  await expect(page.getByText(/^With Max Sample, since/)).toHaveCount(3);

  await visitAs(page, app, max, "/review");
  await expect(page.getByRole("list", { name: "Queue" })).toContainText(/Spring fair.*2 expenses.*280\.00/);
  await expectAccessible(page);
  await page.getByRole("button", { name: "Select the trip Spring fair" }).click();
  await page.getByRole("button", { name: "Approve 2" }).click();
  await expect(page.getByText("Approved: 2 expenses.")).toBeVisible();
  await page.getByRole("button", { name: /Sample Diner/ }).click();
  await expect(page.getByRole("button", { name: "Edit" })).toHaveCount(0);
  await page.getByRole("button", { name: "Write a comment" }).click();
  await page.getByLabel("Comment").fill("Next time, name the guests.");
  await page.getByRole("button", { name: "Post" }).click();
  await expect(page.getByText("“Next time, name the guests.”")).toBeVisible();
  await expectAccessible(page);
  await page.getByRole("button", { name: "Approve" }).click();
  await expect(page.getByText("Approved: Sample Diner.")).toBeVisible();
  await page.keyboard.press("u");
  await expect(page.getByText("Undone: Sample Diner.")).toBeVisible();

  await visitAs(page, app, await app.person("finance"), "/review");
  await page.getByLabel("Select all").check();
  await page.getByRole("button", { name: "Approve 2" }).click();
  await expect(page.getByText("Nothing to review")).toBeVisible();
  await visit(page, `${app.url}/review?waiting_for=manager`);
  await expectAccessible(page);
  await page.getByRole("button", { name: /Sample Diner/ }).click();
  await page.getByRole("button", { name: "Approve" }).click();
  await page.getByLabel("Reason").fill("Max is away.");
  await page.getByRole("button", { name: "Approve anyway" }).click();
  await expect.poll(async () => (await ann.get("/receipts?status=approved")).body.length).toBe(3);
});

test("a manager names a stand-in, and an assistant uploads for someone", async ({ page, newApp }) => {
  const { app, admin, ann, max, bea } = await newTeam(newApp);
  await visitAs(page, app, max, "/account");
  await page.getByLabel("Stand-in", { exact: true }).fill(bea.email);
  await page.getByLabel("Until").fill("2999-01-01");
  await page.getByLabel("Assistants", { exact: true }).fill(ann.id);
  await page.getByLabel("Assistants", { exact: true }).press("Enter");
  await expect(page.getByText("Saved.")).toBeVisible();
  await expectAccessible(page);
  expect((await admin.get(`/people/${max.id}`)).body).toMatchObject({ stand_in: bea.id, assistants: [ann.id] });

  await visitAs(page, app, ann, "/upload");
  await page.getByRole("combobox", { name: "For" }).selectOption(max.id);
  await page.getByLabel("Receipt files").setInputFiles(asUpload("taxi.pdf", uniquePdf()));
  await expect(page.getByText("Saved as a draft for Max Sample")).toBeVisible();
});
