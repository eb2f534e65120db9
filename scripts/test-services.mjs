import { ensureChromium } from "./chromium.mjs";
import { prepare } from "./prepare.mjs";
import { run } from "./run.mjs";
import { startClamd, startPostgres, startS3 } from "./services.mjs";
import { endToEndTests, runSuite, unitTests } from "./suite.mjs";
import { ensurePrograms } from "./system-tools.mjs";

await prepare({ pages: true });
ensurePrograms({ strace: "strace", promtool: "prometheus", dovecot: "dovecot-imapd" });
run("promtool", ["check", "rules", "--lint-fatal", "deploy/alerts.yml"], { stdout: "inherit" });

const browser = { CHROMIUM_PATH: await ensureChromium() };
// The tests that need a mail server or an identity provider start their own.
const services = { ...browser, ...(await startPostgres()), ...(await startS3()), ...(await startClamd()) };
const only = process.argv.slice(2);
runSuite([
  endToEndTests("Kills and long tests on SQLite", "slow", browser, [...only, "--pass-with-no-tests"]),
  unitTests("Service tests and the simulation on PostgreSQL and S3", { ...services, SIMULATION: '{"seconds":20}' }, [
    "src/services",
    "e2e/simulation",
  ]),
  endToEndTests("API tests on PostgreSQL, S3 and clamd", "slow api services", services, only),
]);
