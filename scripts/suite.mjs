import { readFileSync } from "node:fs";
import path from "node:path";
import { ROOT, runTool } from "./run.mjs";

/** @typedef {[name: string, script: string, ...args: string[]]} Check */

/** @param {string} name */
const report = (name) => readFileSync(path.join(ROOT, "test-results", name), "utf8");

/**
 * Runs the checks until one fails, and closes with the count of tests.
 * @param {Check[]} checks
 * @param {Record<string, string>} env
 */
export function runSuite(checks, env) {
  for (const [name, script, ...args] of checks) {
    console.log(`\n== ${name}`);
    runTool(script, args, { env, stdout: "inherit" });
  }
  /** @type {{ numPassedTests: number, numFailedTests: number, numPendingTests: number }} */
  const unit = JSON.parse(report("unit.json"));
  /** @type {{ stats: { expected: number, unexpected: number, skipped: number } }} */
  const { stats } = JSON.parse(report("e2e.json"));
  console.log(
    `\n${unit.numPassedTests + stats.expected} passed, ${unit.numFailedTests + stats.unexpected} failed, ${unit.numPendingTests + stats.skipped} skipped`,
  );
}
