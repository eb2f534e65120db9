import { ensureChromium } from "./chromium.mjs";
import { prepare } from "./prepare.mjs";
import { QUIET } from "./run.mjs";

const [name] = process.argv.splice(2, 1);
await prepare({ pages: name === "speed" });
Object.assign(process.env, QUIET);
if (name === "speed" && !process.argv.includes("--url"))
  process.argv.splice(2, 0, "--chromium", await ensureChromium());
// npm runs scripts in the project's folder, and paths are meant from where it was called.
process.chdir(process.env.INIT_CWD ?? ".");
await import(new URL(`../dist/bench-${name}.mjs`, import.meta.url).href);
