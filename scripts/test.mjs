import { readFileSync } from "node:fs";
import path from "node:path";
import { ensureChromium } from "./chromium.mjs";
import { prepare } from "./prepare.mjs";
import { ROOT, runTool } from "./run.mjs";
import { ensurePrograms } from "./system-tools.mjs";

await prepare({ pages: true });
if (process.platform === "linux") ensurePrograms({ strace: "strace" });
const env = { CHROMIUM_PATH: await ensureChromium() };

/** @type {[name: string, script: string, ...args: string[]][]} */
const checks = [
  ["Format", "prettier/bin/prettier.cjs", "--check", "."],
  ["Lint", "eslint/bin/eslint.js", "--max-warnings", "0"],
  ["Types", "typescript/bin/tsc"],
  ["Unit and property tests", "vitest/vitest.mjs", "run"],
  ["API and browser tests", "@playwright/test/cli.js", "test", "--config", "e2e"],
];
for (const [name, script, ...args] of checks) {
  console.log(`\n== ${name}`);
  runTool(script, args, { env, stdout: "inherit" });
}

/** @param {string} name */
const report = (name) => readFileSync(path.join(ROOT, "test-results", name), "utf8");
/** @type {{ numPassedTests: number, numFailedTests: number, numPendingTests: number }} */
const unit = JSON.parse(report("unit.json"));
/** @type {{ stats: { expected: number, unexpected: number, skipped: number } }} */
const { stats } = JSON.parse(report("e2e.json"));
console.log(
  `\n${unit.numPassedTests + stats.expected} passed, ${unit.numFailedTests + stats.unexpected} failed, ${unit.numPendingTests + stats.skipped} skipped`,
);
