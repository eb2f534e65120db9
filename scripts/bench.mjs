import { prepare } from "./prepare.mjs";
import { QUIET } from "./run.mjs";

const [name] = process.argv.splice(2, 1);
await prepare({ pages: name !== "reading" });
Object.assign(process.env, QUIET);
// npm runs scripts in the project's folder, and paths are meant from where it was called.
process.chdir(process.env.INIT_CWD ?? ".");
await import(new URL(`../dist/bench-${name}.mjs`, import.meta.url).href);
