import type { ReactNode } from "react";
import { formatDay } from "@/domain/dates/calendar";
import type { Expense } from "@/domain/expenses/expense";
import { FlagBadge } from "@/ui/flags";
import { Money } from "@/ui/money";
import { Thumbnail } from "@/ui/thumbnail";

interface Props {
  expense: Expense;
  /** Shown after the date. */
  detail: string;
  badges: ReactNode;
}

/** One row of an expense list. It uses only spans, so that it is valid inside a button or a link. */
export function ExpenseSummary({ expense, detail, badges }: Props) {
  return (
    <span className="flex min-w-0 grow items-center gap-3 text-left">
      <Thumbnail expense={expense} />
      <span className="min-w-0 grow space-y-0.5">
        <span className="flex items-baseline justify-between gap-2">
          <span className="truncate font-medium">
            {expense.merchant ?? (expense.original_filename || "No merchant")}
          </span>
          <Money amount={expense.amount_cents} currency={expense.currency} className="font-medium" />
        </span>
        <span className="flex min-h-5 items-center gap-1">
          <span className="grow truncate text-xs text-muted">
            {expense.expense_date ? formatDay(expense.expense_date) : "No date"} · {detail}
            {expense.paid_by === "company" && " · Company card"}
          </span>
          <FlagBadge flags={expense.flags} />
          {badges}
        </span>
      </span>
    </span>
  );
}
