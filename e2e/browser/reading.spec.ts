import { asUpload, expect, expectAccessible, test, visitAs } from "../support/browser";
import { pdf } from "../support/files";
import { takenAgain, tillPdf, tillPhoto } from "../support/till";

test("dropped photos fill themselves in, and finance compares the twins side by side", async ({ page, newApp }) => {
  const app = await newApp.running({ WORKERS: "1" });
  const photo = await tillPhoto();
  const colleague = await app.person();
  await colleague.read(
    await colleague.receipt({ merchant: "Lunch" }, { bytes: await takenAgain(photo), name: "a.jpg" }),
  );

  await visitAs(page, app, await app.person(), "/upload");
  await page.getByLabel("Receipt files").setInputFiles(asUpload("cafe.jpg", photo));
  await page.getByLabel("Merchant").fill("My own words");
  await expect(page.getByLabel("Amount")).toHaveValue("18.45", { timeout: 60_000 });
  await expect(page.getByLabel("Date")).toHaveValue("2026-02-27");
  await expect(page.getByLabel("Merchant")).toHaveValue("My own words");
  await expect(page.getByRole("list", { name: "Flags" })).toHaveCount(0);
  await expectAccessible(page);
  await page.getByRole("button", { name: "Send for review" }).click();
  await expect(page.getByText("1 expense sent")).toBeVisible();

  await visitAs(page, app, await app.person("finance"), "/review?flagged=true");
  await expect(page.getByRole("list", { name: "Flags" })).toContainText("same paper");
  await expect(page.getByRole("img", { name: "Where the total was read" })).toBeVisible();
  await expectAccessible(page);
  await page.keyboard.press("c");
  const headings = page.getByRole("dialog").getByRole("heading", { level: 3 });
  await expect(headings).toHaveText(["This one: My own words", "The other: Lunch"]);
  await expectAccessible(page);
});

test("the employee sees what is unsure, and finance sees which amounts are checked", async ({ page, newApp }) => {
  const app = await newApp.running({ WORKERS: "1" });
  const employee = await app.person();
  await employee.read(await employee.receipt({ merchant: "Checked" }, { bytes: await tillPdf() }));
  await employee.read(await employee.receipt({ merchant: "No total", amount: "7" }));

  await visitAs(page, app, employee, "/upload");
  const bareDollar = await pdf([["Corner Shop", "Feb 17, 2026", "Total $4.50"]]);
  await page.getByLabel("Receipt files").setInputFiles(asUpload("shop.pdf", bareDollar));
  await expect(page.locator("div", { has: page.getByLabel("Currency") }).last()).toContainText("Check this", {
    timeout: 60_000,
  });
  await expectAccessible(page);

  await visitAs(page, app, await app.person("finance"), "/review");
  await expect(page.getByRole("list", { name: "Queue" }).getByRole("listitem")).toHaveText([
    /No total.*Not checked$/,
    /Checked.*Checked$/,
  ]);
  await page.keyboard.press("j");
  await expect(page.getByText("The amount agrees with the receipt.")).toBeVisible();
  await expect(page.getByTitle(/^Where the .* was read$/)).toHaveCount(3);
  await expectAccessible(page);
});
