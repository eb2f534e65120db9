import anyAscii from "any-ascii";
import type { Expense } from "@/domain/expenses/expense";
import { nullIfMissing, readStored } from "@/infra/files/store";
import type { ExportedExpense } from "../expenses/list";
import { csvHeader, csvRows, type Columns } from "./csv";
import { ADDED_CSV, RELEASED_CSV } from "./expense-columns";
import { zipChunks, type ZipEntry } from "./zip";

/** Makes text safe for a file name on every OS. */
const slug = (text: string) =>
  anyAscii(text)
    .replace(/[^A-Za-z\d]+/g, "-")
    .slice(0, 40)
    .replace(/^-|-$/g, "");

const pathOf = (expense: Expense, { storedPath }: { storedPath: string }) =>
  `receipts/${[expense.expense_date, slug(expense.employee_id), slug(expense.merchant ?? ""), storedPath.split("/").at(-1)].join("_")}`;

const pathsOf = (expense: ExportedExpense) => expense.originals.map((file) => pathOf(expense, file));

const INDEX: Columns<ExportedExpense> = {
  ...RELEASED_CSV,
  file: (expense) => pathsOf(expense)[0] ?? null,
  ...ADDED_CSV,
  more_files: (expense) => pathsOf(expense).slice(1).join(" "),
};

/** A ZIP of the originals, an index, and the checksums from upload, so that `sha256sum -c` shows any later change. */
export function monthArchive(expenses: AsyncIterable<ExportedExpense>): AsyncIterable<Uint8Array> {
  async function* entries(): AsyncIterable<ZipEntry> {
    const index = [Buffer.from(csvHeader(INDEX))];
    const sums: Buffer[] = [];
    const missing: string[] = [];
    for await (const expense of expenses) {
      index.push(Buffer.from(csvRows(INDEX, [expense])));
      for (const file of expense.originals) {
        const name = pathOf(expense, file);
        sums.push(Buffer.from(`${file.checksum}  ${name}\n`));
        const content = await readStored(file.storedPath).catch(nullIfMissing);
        if (content) yield { name, content, date: new Date(expense.created_at) };
        else missing.push(`${name}\n`);
      }
    }
    yield { name: "index.csv", content: index };
    yield { name: "SHA256SUMS", content: sums };
    if (missing.length > 0)
      yield { name: "MISSING.txt", content: ["These files are missing from storage:\n", ...missing] };
  }
  return zipChunks(entries());
}
