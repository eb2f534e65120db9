import type { Command } from "commander";
import { signedIn } from "@/domain/reading/reading";
import { counted } from "@/domain/text/text";
import { readFiles } from "@/services/reading/read-file";

async function read(files: string[]): Promise<void> {
  const missing: string[] = [];
  for await (const { file, reading, problem, isMissing } of readFiles(files)) {
    const { merchant = null, expenseDate = null, amount = null, currency = null } = reading ?? {};
    const signed = (decimal: string | null) => (reading ? signedIn(reading.details, decimal) : null);
    const total = signed(amount);
    const tax = signed(reading?.details.tax ?? null);
    console.log(
      JSON.stringify({ file, merchant, expense_date: expenseDate, amount: total, currency, tax, error: problem }),
    );
    if (isMissing) missing.push(file);
  }
  if (missing.length > 0)
    throw new Error(`${counted(missing.length, "file")} could not be opened: ${missing.join(", ")}`);
}

export function addReadCommand(program: Command): void {
  program
    .command("read")
    .description("print the merchant, date, total, currency and tax of each receipt, one JSON line a file")
    .argument("<files...>", "JPEG, PNG, WebP, HEIC, PDF, or the XML of an e-invoice")
    .action(read);
}
