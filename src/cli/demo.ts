import { InvalidArgumentError, type Command } from "commander";
import { counted } from "@/domain/text/text";
import { withData } from "./with-data";

const MAX_RECEIPTS = 10_000_000;
const PROGRESS_EVERY_MS = 2000;

function receiptCount(typed: string): number {
  if (/^\d+$/.test(typed) && Number(typed) <= MAX_RECEIPTS) return Number(typed);
  throw new InvalidArgumentError(`Give a whole number up to ${MAX_RECEIPTS}.`);
}

async function demo({ receipts }: { receipts: number }): Promise<void> {
  // Imported lazily, so that the server process never loads the image libraries.
  const { fillDemo } = await import("@/services/demo/fill");
  let reportedAt = Date.now();
  const signIns = await fillDemo(receipts, (done) => {
    if (Date.now() - reportedAt < PROGRESS_EVERY_MS) return;
    reportedAt = Date.now();
    console.error(`${done.toLocaleString("en")} of ${counted(receipts, "receipt")}`);
  });
  console.log(`A sample company with ${counted(receipts, "receipt")}. Sign in as:\n`);
  for (const { role, email, password } of signIns)
    console.log(`  ${role.padEnd(9)} ${email.padEnd(22)} password: ${password}`);
}

export function addDemoCommand(program: Command): void {
  program
    .command("demo")
    .description("fill an empty data folder with a sample company, and print its sign-ins")
    .option("--receipts <count>", "how many, over 36 months up to today", receiptCount, 240)
    .action(withData(demo));
}
