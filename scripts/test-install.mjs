import { ensureChromium } from "./chromium.mjs";
import { prepare } from "./prepare.mjs";
import { runTool } from "./run.mjs";

await prepare({ pages: true });
const env = { TEST_FOLDERS: "install", CHROMIUM_PATH: await ensureChromium() };
runTool("@playwright/test/cli.js", ["test", "--config", "e2e", "--fully-parallel"], { env, stdout: "inherit" });
