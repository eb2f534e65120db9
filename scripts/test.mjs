import { ensureChromium } from "./chromium.mjs";
import { prepare } from "./prepare.mjs";
import { runSuite } from "./suite.mjs";
import { ensurePrograms } from "./system-tools.mjs";

await prepare({ pages: true });
if (process.platform === "linux") ensurePrograms({ strace: "strace" });
runSuite(
  [
    ["Format", "prettier/bin/prettier.cjs", "--check", "."],
    ["Lint", "eslint/bin/eslint.js", "--max-warnings", "0"],
    ["Unused code and packages", "knip/bin/knip.js"],
    ["Types", "typescript/bin/tsc"],
    ["Unit and property tests", "vitest/vitest.mjs", "run"],
    ["API and browser tests", "@playwright/test/cli.js", "test", "--config", "e2e"],
  ],
  { CHROMIUM_PATH: await ensureChromium() },
);
