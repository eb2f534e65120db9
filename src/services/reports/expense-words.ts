// The text that the monthly PDF prints for one expense.
import { workingsOf } from "@/domain/allowances/workings";
import { STATUS_WORDS } from "@/domain/approvals/status";
import { dayIn, formatDay } from "@/domain/dates/calendar";
import type { MAIN_FIELDS } from "@/domain/expenses/claim";
import type { ClaimField } from "@/domain/expenses/fields";
import { isPlain } from "@/domain/expenses/lines";
import { formatMoney } from "@/domain/money/money";
import { capitalized } from "@/domain/text/text";
import type { ExportedExpense } from "../expenses/list";

export function stateOf({ payout, booking, paid_at: paidAt, status, timeZone }: ExportedExpense): string {
  const frozen = booking ?? payout;
  if (!frozen || !paidAt) return STATUS_WORDS[status];
  const verb = booking ? "Booked" : frozen.amount_cents < 0 ? "Set off" : "Paid";
  return `${verb} ${formatMoney(frozen.amount_cents, frozen.currency)} on ${formatDay(dayIn(new Date(paidAt), timeZone))}`;
}

/** The remaining fields appear in an expense's heading and tables. */
type Detail = Exclude<ClaimField, (typeof MAIN_FIELDS)[number] | "lines">;

export function detailsOf({ tax_cents: tax, charged_cents: charged, ...expense }: ExportedExpense): string {
  const details: Record<Detail, string | false> = {
    refund: expense.refund && "Refund",
    paid_by: expense.paid_by === "company" && "Paid by the company",
    charged: charged !== null && `Charged ${formatMoney(charged, expense.homeCurrency)}`,
    tax: tax !== null && `Tax ${formatMoney(tax, expense.currency)}`,
    project: expense.project && `Project: ${expense.project}`,
    trip: expense.trip && `Trip: ${expense.trip}`,
  };
  return Object.values(details).filter(Boolean).join(" · ");
}

type Row = [what: string, how: string, amount: string];

/** Returns a table for an allowance's calculation and one for a split. Most expenses have neither. */
export function sumsOf(expense: ExportedExpense): Row[][] {
  const money = (minor: number | null) => (minor === null ? "" : formatMoney(minor, expense.currency));
  const workings = workingsOf(expense).map(({ what, how, amount }): Row => [what, how, money(amount)]);
  const lines = expense.split.map(({ category, project, tax, amount, personal }): Row => [
    personal ? "Personal" : capitalized(category),
    [project, tax !== null && `Tax ${money(tax)}`].filter(Boolean).join(" · "),
    money(amount),
  ]);
  const tables: Row[][] = [];
  if (workings.length > 0) tables.push([...workings, ["Total", "", money(expense.amount_cents)]]);
  if (!isPlain(expense.split)) tables.push([...lines, ["Owed to the employee", "", money(expense.owed_cents)]]);
  return tables;
}
