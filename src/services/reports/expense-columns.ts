import { workingsOf } from "@/domain/allowances/workings";
import type { ClaimField } from "@/domain/expenses/fields";
import { isPlain, type Line } from "@/domain/expenses/lines";
import { toDecimal } from "@/domain/money/money";
import type { ExportedExpense } from "../expenses/list";
import { money, type Columns } from "./csv";
import type { SheetCell } from "./xlsx";

type SheetColumns = Record<string, [width: number, cell: (expense: ExportedExpense) => SheetCell]>;

/** Formats a split for one cell. Returns null if the expense is not split. */
export function linesInWords(lines: Line[], currency: string): string | null {
  if (isPlain(lines)) return null;
  const words = ({ amount, category, project, personal }: Line) =>
    `${personal ? "personal" : category}${project && !personal ? ` (${project})` : ""} ${toDecimal(amount, currency)}`;
  return lines.map(words).join("; ");
}

/** Scripts depend on the positions of these columns, so new columns go after them. */
const RELEASED = {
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
} satisfies SheetColumns;

const ADDED = {
  kind: [11, (expense) => expense.kind],
  paid_by: [11, (expense) => expense.paid_by],
  owed: [14, (expense) => money(expense.owed_cents, expense.currency)],
  tax: [12, (expense) => money(expense.tax_cents, expense.currency)],
  charged: [14, (expense) => money(expense.charged_cents, expense.homeCurrency)],
  booked: [14, ({ booking }) => booking && money(booking.amount_cents, booking.currency)],
  project: [18, (expense) => expense.project],
  trip: [18, (expense) => expense.trip],
  lines: [30, (expense) => linesInWords(expense.split, expense.currency)],
  workings: [
    40,
    (expense) =>
      workingsOf(expense)
        .map(({ what, how }) => (how ? `${what} (${how})` : what))
        .join("; "),
  ],
  files: [8, (expense) => expense.files.length],
} satisfies SheetColumns;

/** Every claim field has a column except `refund`, which shows as the sign of the amount. */
export const EXPENSE_COLUMNS: SheetColumns = { ...RELEASED, ...ADDED } satisfies Record<
  Exclude<ClaimField, "refund">,
  unknown
>;

const asText = (cell: SheetCell) =>
  cell !== null && typeof cell === "object" && !("decimal" in cell) ? Object.values(cell).join() : cell;

const asCsv = (columns: SheetColumns): Columns<ExportedExpense> =>
  Object.fromEntries(
    Object.entries(columns).map(([name, [, cell]]) => [name, (expense: ExportedExpense) => asText(cell(expense))]),
  );

export const RELEASED_CSV = asCsv(RELEASED);
export const ADDED_CSV = asCsv(ADDED);
