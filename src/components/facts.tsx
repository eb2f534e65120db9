import { formatDay } from "@/domain/dates/calendar";
import { formatMoney } from "@/domain/money/money";
import type { Expense } from "@/domain/expenses/expense";
import { capitalized } from "@/domain/text/text";
import { StatusBadge } from "@/ui/badge";
import { useDayOf, useLocale } from "@/ui/locale";
import { Money } from "@/ui/money";

export function FactList({ facts }: { facts: Record<string, string | null | undefined> }) {
  return (
    <dl className="grid grid-cols-[5.5rem_1fr] gap-x-2 gap-y-1.5">
      {Object.entries(facts).map(
        ([name, value]) =>
          value && (
            <div key={name} className="contents">
              <dt className="text-muted">{name}</dt>
              <dd className="wrap-anywhere whitespace-pre-line">{value}</dd>
            </div>
          ),
      )}
    </dl>
  );
}

export function usePaymentOf(): (expense: Expense) => string | null {
  const [locale, dayOf] = [useLocale(), useDayOf()];
  return ({ payout, paid_at: paidAt }) => {
    if (!payout) return null;
    const amount = formatMoney(payout.amount_cents, payout.currency, locale);
    return paidAt ? `${amount} paid on ${dayOf(paidAt)}` : `${amount} in a pay run`;
  };
}

/** What is claimed. */
export function Facts({ expense }: { expense: Expense }) {
  const { employee_name: name, employee_id: id, payout, currency } = expense;
  const paymentOf = usePaymentOf();
  return (
    <div className="space-y-3">
      <div className="flex flex-wrap items-center justify-between gap-2">
        <Money
          amount={expense.amount_cents}
          currency={expense.currency}
          className="text-2xl font-semibold tracking-tight"
        />
        <StatusBadge expense={expense} />
      </div>
      <FactList
        facts={{
          Date: expense.expense_date && formatDay(expense.expense_date),
          Employee: name === id ? id : `${name} (${id})`,
          Category: capitalized(expense.category),
          Description: expense.description,
          Note: expense.notes,
          Payment: paymentOf(expense),
          Rate: payout && payout.currency !== currency ? `${payout.rate} ${payout.currency} to 1 ${currency}` : null,
        }}
      />
    </div>
  );
}
