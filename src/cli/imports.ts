import { readFile, stat } from "node:fs/promises";
import type { Command } from "commander";
import { OPERATOR } from "@/domain/people/actor";
import { counted } from "@/domain/text/text";
import { importPeople } from "@/services/people/import";
import { importRates } from "@/services/rates/import";
import { MAX_TABLE_BYTES, tableTooLarge } from "@/services/tables/decode";
import { withData } from "./with-data";

const ENCODING = ["--encoding <name>", "of a CSV file, such as windows-1250, if it is not to be detected"] as const;

interface Options {
  encoding?: string;
  dryRun?: boolean;
  invite: boolean;
}

async function readTableFile(path: string, { encoding }: Options) {
  if ((await stat(path)).size > MAX_TABLE_BYTES) throw tableTooLarge();
  return { bytes: await readFile(path), encoding };
}

async function people(path: string, options: Options): Promise<void> {
  const { dryRun: preview = false, invite } = options;
  const { added, changed, unchanged, notes } = await importPeople(OPERATOR, await readTableFile(path, options), {
    preview,
    invite,
  });
  for (const note of notes) console.error(`Note: ${note}`);
  console.log(`${added} added, ${changed} changed, ${unchanged} unchanged.${preview ? " Nothing was saved." : ""}`);
}

async function rates(path: string, options: Options): Promise<void> {
  const { count, changed, from, to } = await importRates(OPERATOR, await readTableFile(path, options));
  console.log(`${counted(count, "rate")} from ${from} to ${to}, of which ${changed} new or different.`);
}

export function addPeopleImport(user: Command): void {
  user
    .command("import")
    .description("add or update people from CSV or XLSX: all rows or none")
    .argument("<file>", "with the columns employee_id, name and email, and optionally role and bank details")
    .option("--dry-run", "only say what would change")
    .option("--no-invite", "mail no invitations")
    .option(...ENCODING)
    .action(withData(people));
}

export function addRatesCommand(program: Command): void {
  program
    .command("rates")
    .description("manage exchange rates")
    .command("import")
    .description("load exchange rates: all or none")
    .argument("<file>", "the ECB's CSV, XML or ZIP, or a table with the columns date, base, quote and rate")
    .option(...ENCODING)
    .action(withData(rates));
}
