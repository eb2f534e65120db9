import { existsSync } from "node:fs";
import { fail } from "./run.mjs";
import { installWithApt, placesOf, succeeds } from "./system-tools.mjs";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];

async function findChromium() {
  const { chromium } = await import("@playwright/test");
  const onPath = NAMES.flatMap(placesOf);
  return [...onPath, "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome", chromium.executablePath()].find(
    existsSync,
  );
}

/** The path of a Chromium: the one in CHROMIUM_PATH, one that is installed, or one that this installs. */
export async function ensureChromium() {
  const chosen = process.env.CHROMIUM_PATH;
  if (chosen) return existsSync(chosen) ? chosen : fail(`CHROMIUM_PATH names ${chosen}, which does not exist.`);
  const found = await findChromium();
  if (found) return found;

  if (!installWithApt(["chromium", "fonts-liberation"]))
    succeeds(process.execPath, ["node_modules/@playwright/test/cli.js", "install", "chromium"]);
  return (
    (await findChromium()) ??
    fail("The browser tests need Chromium, and it could not be installed. Install it, or set CHROMIUM_PATH.")
  );
}
