import type { Expense } from "@/domain/expenses/expense";
import { fromDecimal } from "@/domain/money/typed-amount";
import { combined, matchesReceipt, sourcesOf, type Found } from "@/domain/reading/combine";
import { PLACED_FIELDS, type Region } from "@/domain/reading/reading";
import type { ExpenseRow } from "@/infra/db/expense-rows";

type PresentedReading = Expense["reading"];

function checkOf(row: ExpenseRow, readings: Found[]): PresentedReading["check"] {
  if (row.files.length === 0 || row.kind !== "receipt") return null;
  if (readings.length < row.files.length) return "pending";
  if (row.flags.some(({ kind, code }) => kind === "amount_mismatch" || code === "refund_as_purchase")) return "differs";
  // A different currency inferred only from the address raises no flag, but it is not a match either.
  const { currency, currencies } = combined(readings, row);
  const isOtherCurrency = currency !== null && currency !== row.currency && currencies.length === 0;
  return matchesReceipt(row, readings) && !isOtherCurrency ? "agrees" : "unchecked";
}

export function presentReading(row: ExpenseRow): PresentedReading {
  const readings = row.files.flatMap(({ id, reading }) => (reading ? [{ id, ...reading }] : []));
  const { merchant, expenseDate, amount, currency, tax, isRefund, unsure } = combined(readings, row);
  const from = sourcesOf(readings, row);
  const hasFailed = readings.length > 0 && readings.every(({ problem }) => problem);
  function cents(decimal: string | null): number | null {
    const size = decimal === null ? null : Number(decimal) && fromDecimal(decimal, currency ?? row.currency);
    return size && isRefund ? -size : size;
  }
  const total = from.amount?.totalRegion ? (JSON.parse(from.amount.totalRegion) as Region) : null;
  const regions = [...PLACED_FIELDS, "amount" as const].flatMap((field) => {
    const source = from[field];
    const region = field === "amount" ? total : from[field]?.details.regions[field];
    return source && region ? [{ field, file_id: source.id, ...region }] : [];
  });
  return {
    status: readings.length < row.files.length ? "pending" : hasFailed ? "failed" : "done",
    merchant,
    expense_date: expenseDate,
    amount_cents: cents(amount),
    tax_cents: cents(tax),
    currency,
    check: checkOf(row, readings),
    source: from.amount?.details.source ?? null,
    unsure,
    regions,
    total_region: total,
    file_id: from.amount?.id ?? null,
  };
}
