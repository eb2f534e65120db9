import { readFileSync } from "node:fs";
import { at, runTool } from "./run.mjs";

/** @typedef {[passed: number, failed: number, skipped: number]} Counts */
/** @typedef {{ name: string, script: string, args?: string[], env?: Record<string, string>, counts?: () => Counts }} Check */

/** @param {string} name */
const report = (name) => readFileSync(at(`test-results/${name}`), "utf8");

/** @param {string} name @param {Record<string, string>} env @param {string[]} only @returns {Check} */
export const unitTests = (name, env = {}, only = []) => ({
  ...{ name, script: "vitest/vitest.mjs", args: ["run", ...only], env },
  counts() {
    /** @type {{ numPassedTests: number, numFailedTests: number, numPendingTests: number }} */
    const unit = JSON.parse(report("unit.json"));
    return [unit.numPassedTests, unit.numFailedTests, unit.numPendingTests];
  },
});

/** @param {string} name @param {string} folders @param {Record<string, string>} env @param {string[]} only @returns {Check} */
export const endToEndTests = (name, folders, env, only = []) => ({
  ...{ name, script: "@playwright/test/cli.js", args: ["test", "--config", "e2e", ...only] },
  env: { ...env, TEST_FOLDERS: folders },
  counts() {
    /** @type {{ stats: { expected: number, unexpected: number, skipped: number } }} */
    const { stats } = JSON.parse(report("e2e.json"));
    return [stats.expected, stats.unexpected, stats.skipped];
  },
});

/** Runs the checks until one fails, and closes with the count of tests. @param {Check[]} checks */
export function runSuite(checks) {
  let totals = [0, 0, 0];
  for (const { name, script, args = [], env, counts } of checks) {
    console.log(`\n== ${name}`);
    const started = Date.now();
    runTool(script, args, { env, stdout: "inherit" });
    console.log(`(${Math.round((Date.now() - started) / 1000)} s)`);
    totals = counts?.().map((count, place) => count + (totals[place] ?? 0)) ?? totals;
  }
  console.log(`\n${totals[0]} passed, ${totals[1]} failed, ${totals[2]} skipped`);
}
