import AxeBuilder from "@axe-core/playwright";
import { expect, test as base } from "./test";

export { expect };

export const PHONE = { viewport: { width: 360, height: 740 }, hasTouch: true, isMobile: true };

export const test = base.extend({
  /** Fails a test in which a script throws, the security policy blocks something, or the page calls another host. */
  page: async ({ page }, use) => {
    const faults = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => /Content Security Policy/.test(message.text()) && faults.push(message.text()));
    page.on("request", (request) => /^https?:\/\/(?!127\.0\.0\.1:)/.test(request.url()) && faults.push(request.url()));
    await use(page);
    expect(faults).toEqual([]);
  },
});

/** Opens a page, and waits until its script has taken over. */
export async function visit(page, url) {
  await page.goto(url);
  await page.waitForFunction(() =>
    Object.keys(document.querySelector("main") ?? {}).some((key) => key.startsWith("__reactFiber")),
  );
}

export async function visitAs(page, app, person, path) {
  const { cookies } = await app.sessionOf(person);
  await page
    .context()
    .addCookies(cookies.map((cookie) => ({ name: cookie.split("=")[0], value: cookie.split("=")[1], url: app.url })));
  await visit(page, app.url + path);
}

/** No axe finding in light or dark, and nothing wider than the screen. */
export async function expectAccessible(page) {
  for (const colorScheme of ["dark", "light"]) {
    await page.emulateMedia({ colorScheme, reducedMotion: "reduce" });
    const { violations } = await new AxeBuilder({ page }).analyze();
    expect(
      violations.map(({ id, nodes }) => `${colorScheme} ${id}: ${nodes.map((node) => node.html).join(" ")}`),
    ).toEqual([]);
  }
  const overflow = await page.evaluate(() =>
    [document.documentElement, document.querySelector("main")].map((box) => box.scrollWidth - box.clientWidth),
  );
  expect(overflow).toEqual([0, 0]);
}

export const asUpload = (name, buffer, mimeType = "application/octet-stream") => ({ name, buffer, mimeType });
