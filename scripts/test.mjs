import { ensureChromium } from "./chromium.mjs";
import { prepare } from "./prepare.mjs";
import { endToEndTests, runSuite, unitTests } from "./suite.mjs";
import { ensurePrograms } from "./system-tools.mjs";

// A cached file is not linted again when only a type that it imports has changed. A fresh clone, as in CI, has no cache.
const LINT_CACHE = ["--cache", "--cache-strategy", "content", "--cache-location", "node_modules/.cache/eslint/"];

await prepare({ pages: true });
if (process.platform === "linux") ensurePrograms({ strace: "strace" });
runSuite([
  { name: "Format", script: "prettier/bin/prettier.cjs", args: ["--check", "--cache", "."] },
  { name: "Lint", script: "eslint/bin/eslint.js", args: ["--max-warnings", "0", ...LINT_CACHE] },
  { name: "Unused code and packages", script: "knip/bin/knip.js" },
  { name: "Types", script: "typescript/bin/tsc" },
  unitTests("Unit and property tests"),
  endToEndTests("API and browser tests", "api browser", { CHROMIUM_PATH: await ensureChromium() }),
]);
