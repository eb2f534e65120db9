import { toDecimal } from "@/domain/money/money";
import type { Receipt } from "@/domain/expenses/expense";
import type { Columns } from "./csv";
import type { SheetCell } from "./xlsx";

export const money = (amount: number | null, currency: string) =>
  amount === null ? null : { decimal: toDecimal(amount, currency) };

/** Each with its width in a spreadsheet. */
export const RECEIPT_COLUMNS: Record<string, [width: number, cell: (receipt: Receipt) => SheetCell]> = {
  id: [12, (receipt) => receipt.id],
  employee_id: [15, (receipt) => receipt.employee_id],
  name: [24, (receipt) => receipt.employee_name],
  expense_date: [15, ({ expense_date: day }) => day && { day }],
  merchant: [30, (receipt) => receipt.merchant],
  category: [12, (receipt) => receipt.category],
  amount: [14, (receipt) => money(receipt.amount_cents, receipt.currency)],
  currency: [11, (receipt) => receipt.currency],
  amount_cents: [16, (receipt) => receipt.amount_cents],
  status: [16, (receipt) => receipt.status],
  description: [30, (receipt) => receipt.description],
  notes: [24, (receipt) => receipt.notes],
  created_at: [17, ({ created_at: instant }) => ({ instant })],
  original_filename: [24, (receipt) => receipt.original_filename],
  checksum_sha256: [19, (receipt) => receipt.checksum_sha256],
  pay_run_id: [13, (receipt) => receipt.pay_run_id],
  paid_at: [17, ({ paid_at: instant }) => instant && { instant }],
  payout: [14, ({ payout }) => payout && money(payout.amount_cents, payout.currency)],
  payout_currency: [18, ({ payout }) => payout?.currency ?? null],
};

const asText = (cell: SheetCell) => (cell !== null && typeof cell === "object" ? Object.values(cell).join() : cell);

export const RECEIPT_CSV: Columns<Receipt> = Object.fromEntries(
  Object.entries(RECEIPT_COLUMNS).map(([name, [, cell]]) => [name, (receipt: Receipt) => asText(cell(receipt))]),
);
