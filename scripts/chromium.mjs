import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import path from "node:path";
import { ROOT, fail } from "./run.mjs";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];

/** @param {string} command @param {string[]} args */
const succeeds = (command, args) =>
  spawnSync(command, args, {
    cwd: ROOT,
    stdio: ["ignore", 2, 2],
    env: { ...process.env, DEBIAN_FRONTEND: "noninteractive" },
  }).status === 0;

async function findChromium() {
  const { chromium } = await import("@playwright/test");
  const onPath = (process.env.PATH ?? "")
    .split(path.delimiter)
    .flatMap((folder) => NAMES.map((name) => path.join(folder, name)));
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

  console.error("Installing Chromium…");
  const byApt =
    process.getuid?.() === 0 &&
    succeeds("apt-get", ["update", "-qq"]) &&
    succeeds("apt-get", ["install", "-y", "-qq", "chromium"]);
  if (!byApt) succeeds(process.execPath, ["node_modules/@playwright/test/cli.js", "install", "chromium"]);
  return (
    (await findChromium()) ??
    fail("The browser tests need Chromium, and it could not be installed. Install it, or set CHROMIUM_PATH.")
  );
}
