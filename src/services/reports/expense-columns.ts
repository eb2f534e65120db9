import { toDecimal } from "@/domain/money/money";
import type { Expense } from "@/domain/expenses/expense";
import type { Columns } from "./csv";
import type { SheetCell } from "./xlsx";

export const money = (amount: number | null, currency: string) =>
  amount === null ? null : { decimal: toDecimal(amount, currency) };

/** Each with its width in a spreadsheet. */
export const EXPENSE_COLUMNS: Record<string, [width: number, cell: (expense: Expense) => SheetCell]> = {
  id: [12, (expense) => expense.id],
  employee_id: [15, (expense) => expense.employee_id],
  name: [24, (expense) => expense.employee_name],
  expense_date: [15, ({ expense_date: day }) => day && { day }],
  merchant: [30, (expense) => expense.merchant],
  category: [12, (expense) => expense.category],
  amount: [14, (expense) => money(expense.amount_cents, expense.currency)],
  currency: [11, (expense) => expense.currency],
  amount_cents: [16, (expense) => expense.amount_cents],
  status: [16, (expense) => expense.status],
  description: [30, (expense) => expense.description],
  notes: [24, (expense) => expense.notes],
  created_at: [17, ({ created_at: instant }) => ({ instant })],
  original_filename: [24, (expense) => expense.original_filename],
  checksum_sha256: [19, (expense) => expense.checksum_sha256],
  pay_run_id: [13, (expense) => expense.pay_run_id],
  paid_at: [17, ({ paid_at: instant }) => instant && { instant }],
  payout: [14, ({ payout }) => payout && money(payout.amount_cents, payout.currency)],
  payout_currency: [18, ({ payout }) => payout?.currency ?? null],
};

const asText = (cell: SheetCell) => (cell !== null && typeof cell === "object" ? Object.values(cell).join() : cell);

export const EXPENSE_CSV: Columns<Expense> = Object.fromEntries(
  Object.entries(EXPENSE_COLUMNS).map(([name, [, cell]]) => [name, (expense: Expense) => asText(cell(expense))]),
);
