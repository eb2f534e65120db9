import { chromium, type Page } from "@playwright/test";
import { ms, percentile, report } from "./figures";

// Without these, Chromium connects to its maker at every start.
export const CHROMIUM_FLAGS = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

const PRESSES = 30;

/** From the key to the first frame that shows another receipt's loaded picture. */
function nextPress(page: Page): Promise<number> {
  return page.evaluate(
    () =>
      new Promise<number>((resolve) => {
        const picture = () => document.querySelector<HTMLImageElement>('[aria-label="Expense"] img');
        const open = () => document.querySelector('[aria-label="Queue"] [aria-current]');
        const before = open();
        const look = (since: number) =>
          requestAnimationFrame(() =>
            open() !== before && picture()?.complete !== false ? resolve(performance.now() - since) : look(since),
          );
        addEventListener("keydown", ({ timeStamp }) => look(timeStamp), { once: true, capture: true });
      }),
  );
}

/** As they came over the wire. */
export const scriptBytes = (page: Page) =>
  page.evaluate(() =>
    (performance.getEntriesByType("resource") as PerformanceResourceTiming[]).reduce(
      (sum, file) => sum + (file.name.includes(".js") ? file.encodedBodySize : 0),
      0,
    ),
  );

export async function benchPages(url: string, executablePath: string, password: string): Promise<void> {
  const browser = await chromium.launch({ executablePath, args: CHROMIUM_FLAGS });
  try {
    const page = await browser.newPage();
    await page.goto(`${url}/signin?next=/review`, { waitUntil: "networkidle" });
    await page.getByLabel("E-mail").fill("finance-1@example.com");
    await page.getByLabel("Password").fill(password);
    await page.keyboard.press("Enter");
    await page.getByRole("button", { name: "Approve", exact: true }).waitFor();
    const times = [];
    for (let press = 0; press < PRESSES; press++) {
      await page.waitForTimeout(press === 0 ? 3000 : 500);
      const shown = nextPress(page);
      await page.waitForTimeout(50);
      await page.keyboard.press("a");
      times.push(await shown);
    }
    report(
      "review, from the key to the next receipt",
      `median ${ms(percentile(times, 0.5))}, p95 ${ms(percentile(times, 0.95))}`,
    );

    const phone = await browser.newPage({
      storageState: await page.context().storageState(),
      viewport: { width: 360, height: 740 },
    });
    await phone.goto(`${url}/upload`, { waitUntil: "networkidle" });
    report("/upload, compressed script", `${Math.round((await scriptBytes(phone)) / 1000)} KB`);
  } finally {
    await browser.close();
  }
}
