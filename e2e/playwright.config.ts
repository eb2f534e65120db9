import { defineConfig } from "@playwright/test";
import { CHROMIUM_FLAGS } from "../src/bench/pages";

export default defineConfig({
  outputDir: "../test-results/e2e",
  reporter: [["list"], ["json", { outputFile: "../test-results/e2e.json" }]],
  forbidOnly: true,
  workers: 2,
  timeout: 120_000,
  expect: { timeout: 20_000 },
  use: {
    locale: "en-US",
    actionTimeout: 20_000,
    screenshot: "only-on-failure",
    launchOptions: { executablePath: process.env.CHROMIUM_PATH, args: CHROMIUM_FLAGS },
  },
  projects: (process.env.TEST_FOLDERS ?? "api browser").split(" ").map((name) => ({ name, testDir: name })),
});
