// Runs the command line from a checkout, in this process, so that signals reach it.
import { prepare } from "./prepare.mjs";

const args = process.argv.slice(2);
await prepare({ pages: args[0] === "serve" && !args.some((arg) => ["--dev", "--help", "-h"].includes(arg)) });
await import(new URL("../dist/cli.mjs", import.meta.url).href);
