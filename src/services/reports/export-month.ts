import type { Actor } from "@/domain/access";
import type { MonthFilter } from "@/domain/filters";
import { toDecimal } from "@/domain/money";
import type { Receipt } from "@/domain/receipt";
import { eachReceipt } from "../receipts/list";
import { csvChunks, type Columns } from "./csv";

export interface Download {
  filename: string;
  contentType: string;
  chunks: AsyncIterable<Uint8Array>;
}

const COLUMNS: Columns<Receipt> = {
  id: (receipt) => receipt.id,
  employee_id: (receipt) => receipt.employee_id,
  name: (receipt) => receipt.employee_name,
  expense_date: (receipt) => receipt.expense_date,
  merchant: (receipt) => receipt.merchant,
  category: (receipt) => receipt.category,
  amount: (receipt) => receipt.amount_cents && toDecimal(receipt.amount_cents, receipt.currency),
  currency: (receipt) => receipt.currency,
  amount_cents: (receipt) => receipt.amount_cents,
  status: (receipt) => receipt.status,
  description: (receipt) => receipt.description,
  notes: (receipt) => receipt.notes,
  created_at: (receipt) => receipt.created_at,
  original_filename: (receipt) => receipt.original_filename,
  checksum_sha256: (receipt) => receipt.checksum_sha256,
};

export async function exportMonth(actor: Actor, filter: MonthFilter): Promise<Download> {
  return {
    filename: `receipts-${filter.month}.csv`,
    contentType: "text/csv; charset=utf-8",
    chunks: csvChunks(COLUMNS, await eachReceipt(actor, filter)),
  };
}
