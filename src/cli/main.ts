#!/usr/bin/env node
import path from "node:path";
import { fileURLToPath } from "node:url";
import { setFlagsFromString } from "node:v8";
import { Command } from "commander";
import { errorCode, errorMessage } from "@/domain/errors/errors";
import { log } from "@/infra/log";
import { installRoot } from "@/infra/shared";
import manifest from "../../package.json";
import { addDemoCommand } from "./demo";
import { addEvidenceCommands } from "./evidence";
import { addRatesCommand } from "./imports";
import { addPeopleCommands } from "./people";
import { addReadCommand } from "./read";
import { addRetentionCommands } from "./retention";
import { addServeCommand } from "./serve";

// By default V8 spends a second of each start on optimising Prisma's WebAssembly, most of which runs only once.
setFlagsFromString("--wasm-tiering-budget=1000000000");

installRoot(path.resolve(fileURLToPath(import.meta.url), "../.."));

// A reader such as `head` may close the pipe early.
process.stdout.on("error", (error) =>
  errorCode(error) === "EPIPE"
    ? process.exit()
    : program.error(`error: The output could not be written: ${errorMessage(error)}`),
);

// Libraries' deprecation warnings are for developers, and would clutter the log and a command's output.
process.removeAllListeners("warning").on("warning", (err) => log().debug({ err }, "a warning from Node"));

const program = new Command("chitbook")
  .description("Self-hosted expense receipts. Settings come from the environment or .env.")
  .version(manifest.version)
  .showSuggestionAfterError(false);
for (const addCommands of [
  addServeCommand,
  addPeopleCommands,
  addRatesCommand,
  addReadCommand,
  addEvidenceCommands,
  addRetentionCommands,
  addDemoCommand,
])
  addCommands(program);

await program
  .parseAsync()
  .catch((error: unknown) => program.error(`error: ${errorMessage(error).replace(/\s+/g, " ").trim()}`));
