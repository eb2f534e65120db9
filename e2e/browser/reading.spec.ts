import { asUpload, expect, expectAccessible, test, visitAs } from "../support/browser";
import { takenAgain, tillPhoto } from "../support/till";

test("dropped photos fill themselves in, and finance compares the twins side by side", async ({ page, newApp }) => {
  const app = await (await newApp({ WORKERS: "1" })).start();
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
