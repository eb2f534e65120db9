import anyAscii from "any-ascii";
import type { Expense } from "@/domain/expenses/expense";
import { nullIfMissing, readStored } from "@/infra/files/store";
import { csvHeader, csvRow } from "./csv";
import { EXPENSE_CSV } from "./expense-columns";
import { zipChunks, type ZipEntry } from "./zip";

/** Safe as a name on every system. */
const slug = (text: string) =>
  anyAscii(text)
    .replace(/[^A-Za-z\d]+/g, "-")
    .slice(0, 40)
    .replace(/^-|-$/g, "");

const pathOf = (expense: Expense) =>
  `receipts/${[expense.expense_date, slug(expense.employee_id), slug(expense.merchant ?? ""), expense.stored_path.split("/").at(-1)].join("_")}`;

/** The originals, an index, and the checksums that were taken on upload, so that `sha256sum -c` shows any change since. */
export function monthArchive(expenses: AsyncIterable<Expense>): AsyncIterable<Uint8Array> {
  async function* entries(): AsyncIterable<ZipEntry> {
    const columns = { ...EXPENSE_CSV, file: pathOf };
    const index = [Buffer.from(csvHeader(columns))];
    const sums: Buffer[] = [];
    const missing: string[] = [];
    for await (const expense of expenses) {
      index.push(Buffer.from(csvRow(columns, expense)));
      sums.push(Buffer.from(`${expense.checksum_sha256}  ${pathOf(expense)}\n`));
      const content = await readStored(expense.stored_path).catch(nullIfMissing);
      if (content) yield { name: pathOf(expense), content, date: new Date(expense.created_at) };
      else missing.push(`${pathOf(expense)}\n`);
    }
    yield { name: "index.csv", content: index };
    yield { name: "SHA256SUMS", content: sums };
    if (missing.length > 0)
      yield { name: "MISSING.txt", content: ["These files are missing from storage:\n", ...missing] };
  }
  return zipChunks(entries());
}
