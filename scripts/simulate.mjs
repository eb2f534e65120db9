// Runs the simulation of a company for as long as one likes. docs/contributing.md describes it.
import { parseArgs } from "node:util";
import { prepare } from "./prepare.mjs";
import { fail, runTool } from "./run.mjs";

const text = /** @type {const} */ ({ type: "string" });
const { postgres, ...limits } = parseArgs({
  options: { first: text, seeds: text, seconds: text, postgres: { type: "boolean" } },
}).values;
const numbers = Object.entries(limits).map(([name, value]) =>
  /^\d+$/.test(value) ? [name, Number(value)] : fail(`--${name} takes a whole number.`),
);

await prepare({ pages: false });
const env = {
  SIMULATION: JSON.stringify({ seconds: limits.seeds && Number.MAX_SAFE_INTEGER, ...Object.fromEntries(numbers) }),
  ...(postgres && (await (await import("./services.mjs")).startPostgres())),
};
runTool("vitest/vitest.mjs", ["run", "e2e/simulation/simulation"], { env, stdout: "inherit" });
