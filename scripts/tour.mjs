import { ensureChromium } from "./chromium.mjs";
import { freePort } from "./free-port.mjs";
import { prepare } from "./prepare.mjs";
import { at, run } from "./run.mjs";

await prepare({ pages: true });
run(process.execPath, ["dist/bench-tour.mjs", await ensureChromium(), at("docs/pictures"), String(await freePort())]);
