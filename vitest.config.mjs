import { availableParallelism } from "node:os";
import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

export default defineConfig({
  resolve: { alias: { "@": fileURLToPath(new URL("src", import.meta.url)) } },
  test: {
    include: ["src/**/*.test.ts", "e2e/simulation/*.test.ts"],
    exclude: process.env.TEST_POSTGRES_URL ? [] : ["**/*.postgres.test.ts"],
    setupFiles: ["e2e/support/unit-setup.ts"],
    server: { deps: { external: [/\/vendor\//] } },
    reporters: ["default", "json"],
    outputFile: "test-results/unit.json",
    maxWorkers: availableParallelism(),
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
});
