import anyAscii from "any-ascii";
import type { Receipt } from "@/domain/expenses/expense";
import { nullIfMissing, readStored } from "@/infra/files/store";
import { csvHeader, csvRow } from "./csv";
import { RECEIPT_CSV } from "./expense-columns";
import { zipChunks, type ZipEntry } from "./zip";

/** Safe as a name on every system. */
const slug = (text: string) =>
  anyAscii(text)
    .replace(/[^A-Za-z\d]+/g, "-")
    .slice(0, 40)
    .replace(/^-|-$/g, "");

const pathOf = (receipt: Receipt) =>
  `receipts/${[receipt.expense_date, slug(receipt.employee_id), slug(receipt.merchant ?? ""), receipt.stored_path.split("/").at(-1)].join("_")}`;

/** The originals, an index, and the checksums that were taken on upload, so that `sha256sum -c` shows any change since. */
export function monthArchive(receipts: AsyncIterable<Receipt>): AsyncIterable<Uint8Array> {
  async function* entries(): AsyncIterable<ZipEntry> {
    const columns = { ...RECEIPT_CSV, file: pathOf };
    const index = [Buffer.from(csvHeader(columns))];
    const sums: Buffer[] = [];
    const missing: string[] = [];
    for await (const receipt of receipts) {
      index.push(Buffer.from(csvRow(columns, receipt)));
      sums.push(Buffer.from(`${receipt.checksum_sha256}  ${pathOf(receipt)}\n`));
      const content = await readStored(receipt.stored_path).catch(nullIfMissing);
      if (content) yield { name: pathOf(receipt), content, date: new Date(receipt.created_at) };
      else missing.push(`${pathOf(receipt)}\n`);
    }
    yield { name: "index.csv", content: index };
    yield { name: "SHA256SUMS", content: sums };
    if (missing.length > 0)
      yield { name: "MISSING.txt", content: ["These files are missing from storage:\n", ...missing] };
  }
  return zipChunks(entries());
}
