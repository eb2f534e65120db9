import { createWriteStream } from "node:fs";
import { rename, rm } from "node:fs/promises";
import { pipeline } from "node:stream/promises";
import type { Command } from "commander";
import { formatDay } from "@/domain/dates/calendar";
import { counted } from "@/domain/text/text";
import { settings } from "@/infra/settings";
import { newToken } from "@/infra/tokens";
import { erasePerson, migrationCopies } from "@/services/retention/erase";
import { purge } from "@/services/retention/purge";
import { requireData } from "@/services/system/open";
import { rotateSecret } from "@/services/system/rotate-secret";
import { withData } from "./with-data";

export const EMPLOYEE_ID = ["--employee-id <id>", "the person's employee id"] as const;

function warnAboutCopies(what: string): void {
  const copies = migrationCopies();
  if (copies.length > 0) console.log(`These copies from upgrades ${what}. Delete them yourself:\n${copies.join("\n")}`);
}

async function exportTo(file: string, { employeeId }: { employeeId: string }): Promise<void> {
  const chunks = await (await import("@/services/retention/export-person")).exportPerson(employeeId);
  const part = `${file}.part`;
  await pipeline(chunks, createWriteStream(part, { mode: 0o600 }))
    .then(() => rename(part, file))
    .finally(() => rm(part, { force: true }));
  console.log(`Wrote ${file}. Keep it safe, since any bank details in it are in full.`);
}

async function erase({ employeeId, yes = false }: { employeeId: string; yes?: boolean }): Promise<void> {
  const { name, drafts, openLines } = await erasePerson(employeeId, yes);
  if (openLines > 0)
    console.error(`${name} has ${counted(openLines, "card purchase")} with no expense, and may owe money for them.`);
  const what = `the e-mail addresses, sign-in, keys, bank details and drafts (${drafts}) of ${name}`;
  if (!yes) throw new Error(`This would remove ${what} for good. Add --yes to do it.`);
  console.log(`Removed ${what}. Their name and sent expenses stay until they are purged.`);
  warnAboutCopies("still hold all of it, as older backups do");
}

async function purgeOld({ yes = false }: { yes?: boolean }): Promise<void> {
  const { before, expenses, files, names } = await purge(yes);
  const what = `${counted(expenses, "expense")} with ${counted(files, "file")}, paid or rejected before ${formatDay(before)}`;
  const ids = names.join(", ");
  if (!yes) {
    console.log(`This would remove ${what}.`);
    if (ids)
      console.log(`It would also remove the name of each of these leavers of whom nothing is then left: ${ids}.`);
    return console.log("Nothing was changed. With --yes, it is done for good.");
  }
  console.log(`Removed ${what}.${ids && ` These leavers' names are gone too: ${ids}.`}`);
  warnAboutCopies("may still hold them, as older backups do");
}

async function rotate(): Promise<void> {
  const { AUTH_SECRET, NEW_AUTH_SECRET } = settings();
  const next = NEW_AUTH_SECRET ?? newToken();
  // Print the secret before the commit, so that a kill cannot leave data encrypted with a secret nobody has seen.
  const announce = () =>
    new Promise<void>((resolve) => (NEW_AUTH_SECRET ? resolve() : process.stdout.write(`${next}\n`, () => resolve())));
  await rotateSecret(next, announce);
  const where = !AUTH_SECRET
    ? "The new one is in the data folder."
    : `Set AUTH_SECRET to ${NEW_AUTH_SECRET ? "the new one" : "the line above"} before the next start.`;
  console.error(`The secret is rotated. ${where} Everyone has to sign in again. Older backups still need the old one.`);
}

export function addLeaverCommands(user: Command): void {
  user
    .command("export")
    .description("write a ZIP of all that is held on a person")
    .argument("<file>", "the ZIP to write")
    .requiredOption(...EMPLOYEE_ID)
    .hook("preAction", requireData)
    .action(withData(exportTo));
  user
    .command("erase")
    .description("remove a deactivated person's addresses, sign-in, keys, bank details and drafts")
    .requiredOption(...EMPLOYEE_ID)
    .option("--yes", "do it; it cannot be undone")
    .hook("preAction", requireData)
    .action(withData(erase));
}

export function addRetentionCommands(program: Command): void {
  program
    .command("purge")
    .description("remove the expenses that have been kept for retention_years")
    .option("--yes", "do it; without this it only says what it would remove")
    .hook("preAction", requireData)
    .action(withData(purgeOld));
  program
    .command("rotate-secret")
    .description("move the data to NEW_AUTH_SECRET, or to a secret that is made; stop the server first")
    .hook("preAction", requireData)
    .action(withData(rotate, { isAlone: true }));
}
