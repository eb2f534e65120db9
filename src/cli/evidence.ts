import type { Command } from "commander";
import { counted } from "@/domain/text/text";
import { requireData } from "@/services/system/open";
import type { Finding } from "@/services/verify/finding";
import { countRecords, verify } from "@/services/verify/verify";
import { withData } from "./with-data";

async function report(findings: AsyncIterable<Finding> | Finding[]): Promise<number> {
  let count = 0;
  for await (const { id, problem } of findings) {
    console.log(`${id}: ${problem}`);
    count++;
  }
  return count;
}

async function check(): Promise<void> {
  const { receipts, entries } = await countRecords();
  const count = await report(verify());
  if (count > 0) throw new Error(`Found ${counted(count, "problem")}.`);
  console.log(
    `All is whole: ${counted(receipts, "receipt")} with their files, and ${entries.toLocaleString("en")} history entries.`,
  );
}

async function summarise(
  done: string,
  { receipts, copied, damaged }: { receipts: number; copied: number; damaged: Finding[] },
): Promise<void> {
  if ((await report(damaged)) > 0)
    throw new Error(`${done} all else, but found ${counted(damaged.length, "damaged file")}.`);
  console.log(`${done} ${counted(receipts, "receipt")}; ${counted(copied, "file")} copied.`);
}

export function addEvidenceCommands(program: Command): void {
  program
    .command("verify")
    .description("check every file, row and history entry, and name what is damaged")
    .hook("preAction", requireData)
    .action(withData(check));
  program
    .command("backup")
    .description("copy everything, while serving; run again, it copies only new files")
    .argument("<dir>", "an empty folder, or an earlier backup")
    .hook("preAction", requireData)
    .action(
      withData(async (folder: string) =>
        summarise("Backed up", await (await import("@/services/backup/backup")).backUp(folder)),
      ),
    );
  program
    .command("restore")
    .description("restore a backup into an empty data folder, on either database and either store")
    .argument("<dir>", "the backup")
    .action(async (folder: string) =>
      summarise("Restored", await (await import("@/services/backup/restore")).restore(folder)),
    );
}
