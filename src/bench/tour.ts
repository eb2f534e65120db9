// Retakes the pictures of docs/tour.md from a sample company.
import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { chromium, type Browser, type Page } from "@playwright/test";
import sharp from "sharp";
import { addMonths, localDay, monthOf } from "@/domain/dates/calendar";
import { drawReceipt } from "@/services/demo/draw";
import { sampleReceipt, seededRandom } from "@/services/demo/sample-receipts";
import { CHROMIUM_FLAGS } from "./pages";
import { Server } from "./server";

const [executablePath, folder = "", PORT = ""] = process.argv.slice(2);
const PHONE = { width: 390, height: 780 };
const DESK = { width: 1200, height: 720 };
const url = `http://127.0.0.1:${PORT}`;

async function signIn(
  browser: Browser,
  who: string,
  password: string,
  viewport: typeof DESK,
  next: string,
): Promise<Page> {
  const page = await browser.newPage({ viewport, locale: "en-US" });
  await page.goto(`${url}/signin?next=${next}`, { waitUntil: "networkidle" });
  await page.getByLabel("E-mail").fill(`${who}@example.com`);
  await page.getByLabel("Password").fill(password);
  await page.keyboard.press("Enter");
  await page.getByRole("navigation").waitFor();
  return page;
}

async function take(page: Page, name: string): Promise<void> {
  await page.waitForLoadState("networkidle");
  await page.waitForTimeout(2000);
  await sharp(await page.screenshot())
    .png({ palette: true })
    .toFile(path.join(folder, `${name}.png`));
}

async function takeAll(browser: Browser, password: string): Promise<void> {
  const today = localDay(new Date());
  const phone = await signIn(browser, "emp-1", password, PHONE, "/my");
  await take(phone, "my-expenses");
  await phone.goto(`${url}/upload`, { waitUntil: "networkidle" });
  const { bytes: buffer, type: mimeType } = await drawReceipt(sampleReceipt(900, today, seededRandom(3)), false);
  await phone.getByLabel("Receipt files").setInputFiles({ name: "sample", mimeType, buffer });
  await phone.getByText("Saved as a draft.", { exact: true }).first().waitFor({ timeout: 180_000 });
  await take(phone, "upload");

  const desk = await signIn(browser, "finance-1", password, DESK, "/review?flagged=true");
  await desk.getByRole("button", { name: "Approve", exact: true }).waitFor();
  await desk.getByText("has not been read yet").waitFor({ state: "hidden", timeout: 300_000 });
  await take(desk, "review");
  await desk.goto(`${url}/cards`);
  await take(desk, "cards");
  await desk.goto(`${url}/reimbursements?month=${addMonths(monthOf(today), -1)}`);
  await desk.getByRole("button", { name: "Preview pay run" }).click();
  await take(desk, "pay-run");
}

const DATA_DIR = mkdtempSync(path.join(tmpdir(), "chitbook-tour-"));
const server = new Server({ DATA_DIR, PORT });
const browser = await chromium.launch({ executablePath, args: CHROMIUM_FLAGS });
try {
  mkdirSync(folder, { recursive: true });
  const signIns = await server.command("demo", "--receipts", "90");
  await server.start(1);
  await takeAll(browser, /password: (\S+)/.exec(signIns)?.[1] ?? "");
} finally {
  await Promise.all([browser.close(), server.stop()]);
  rmSync(DATA_DIR, { recursive: true, force: true });
}
