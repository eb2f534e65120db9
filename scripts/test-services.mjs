import { ensureChromium } from "./chromium.mjs";
import { prepare } from "./prepare.mjs";
import { run } from "./run.mjs";
import { startClamd, startPostgres, startS3 } from "./services.mjs";
import { runSuite } from "./suite.mjs";
import { ensurePrograms } from "./system-tools.mjs";

await prepare({ pages: true });
ensurePrograms({ strace: "strace", promtool: "prometheus", dovecot: "dovecot-imapd" });
run("promtool", ["check", "rules", "--lint-fatal", "deploy/alerts.yml"], { stdout: "inherit" });

// The tests that need a mail server or an identity provider start their own.
const env = {
  TEST_FOLDERS: "api services",
  CHROMIUM_PATH: await ensureChromium(),
  ...(await startPostgres()),
  ...(await startS3()),
  ...(await startClamd()),
};
runSuite(
  [
    ["Property tests on PostgreSQL and S3", "vitest/vitest.mjs", "run", "src/services"],
    [
      "API tests on PostgreSQL, S3 and clamd",
      "@playwright/test/cli.js",
      "test",
      "--config",
      "e2e",
      ...process.argv.slice(2),
    ],
  ],
  env,
);
