import type { Command } from "commander";
import { counted } from "@/domain/text/text";
import { readFiles } from "@/services/reading/read-file";

async function read(files: string[]): Promise<void> {
  const missing: string[] = [];
  for await (const { file, reading, problem, isMissing } of readFiles(files)) {
    const { merchant = null, expenseDate = null, amount = null, currency = null } = reading ?? {};
    console.log(JSON.stringify({ file, merchant, expense_date: expenseDate, amount, currency, error: problem }));
    if (isMissing) missing.push(file);
  }
  if (missing.length > 0)
    throw new Error(`${counted(missing.length, "file")} could not be opened: ${missing.join(", ")}`);
}

export function addReadCommand(program: Command): void {
  program
    .command("read")
    .description("print the merchant, date, total and currency of each receipt, one JSON line a file")
    .argument("<files...>", "JPEG, PNG, WebP, HEIC or PDF")
    .action(read);
}
