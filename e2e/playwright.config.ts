import { defineConfig } from "@playwright/test";

// Without these, Chromium connects to its maker at every start.
const NO_BACKGROUND_TRAFFIC = [
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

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
    launchOptions: { executablePath: process.env.CHROMIUM_PATH, args: ["--disable-gpu", ...NO_BACKGROUND_TRAFFIC] },
  },
  projects: ["api", process.env.TEST_POSTGRES_URL ? "services" : "browser"].map((name) => ({ name, testDir: name })),
});
