import { useViewer } from "@/client/viewer";
import { formatDay } from "@/domain/dates/calendar";
import type { Expense } from "@/domain/expenses/expense";
import type { ClaimField } from "@/domain/expenses/fields";
import { formatMoney } from "@/domain/money/money";
import { capitalized } from "@/domain/text/text";
import { Badge, StatusBadge } from "@/ui/badge";
import { useDayOf, useLocale } from "@/ui/locale";
import { Money } from "@/ui/money";
import { MailOrigin } from "./mail-origin";
import { Lines, Workings } from "./sums";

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
  const locale = useLocale();
  const dayOf = useDayOf();
  return ({ payout, booking, paid_at: paidAt }) => {
    const frozen = booking ?? payout;
    if (!frozen) return null;
    const money = (minor: number) => formatMoney(minor, frozen.currency, locale);
    const { amount_cents: amount } = frozen;
    if (!paidAt) return `${money(amount)} in a pay run`;
    if (!booking) return `${money(Math.abs(amount))} ${amount < 0 ? "taken off" : "paid"} on ${dayOf(paidAt)}`;
    const personal = payout ? `. The personal ${money(Math.abs(payout.amount_cents))} is set off in a pay run.` : "";
    return `${money(amount)} booked on ${dayOf(paidAt)}${personal}`;
  };
}

/**
 * Describes who an expense is waiting for, and since when. Null without manager approval, when it is always finance.
 */
export function useWaitingOf(): (expense: Expense) => string | null {
  const { hasManagerSteps } = useViewer();
  const dayOf = useDayOf();
  return ({ waiting_for: waiting, status }) =>
    hasManagerSteps && waiting && status === "pending_review"
      ? `${waiting.name ?? "Finance"}, since ${dayOf(waiting.since)}`
      : null;
}

/** The excluded fields are rendered separately. */
type ListedField = Exclude<ClaimField, "merchant" | "amount" | "currency" | "refund" | "expense_date" | "lines">;

export function Facts({ expense }: { expense: Expense }) {
  const { employee_name: name, employee_id: id, currency, tax_cents: tax, charged_cents: charged } = expense;
  const locale = useLocale();
  const { homeCurrency } = useViewer();
  const frozen = expense.booking ?? expense.payout;
  const paymentOf = usePaymentOf();
  const waitingOf = useWaitingOf();
  const claimed: Record<ListedField, [label: string, value: string | null]> = {
    category: ["Category", capitalized(expense.category)],
    project: ["Project", expense.project],
    trip: ["Trip", expense.trip],
    tax: ["Tax", tax === null ? null : formatMoney(tax, currency, locale)],
    charged: ["Charged", charged === null ? null : formatMoney(charged, homeCurrency, locale)],
    paid_by: ["Paid by", expense.paid_by === "company" ? "Company card, so it is not repaid" : null],
    description: ["Description", expense.description],
  };
  return (
    <div className="space-y-3">
      <div className="flex flex-wrap items-center justify-between gap-2">
        <Money
          amount={expense.amount_cents}
          currency={expense.currency}
          className="text-2xl font-semibold tracking-tight"
        />
        {expense.refund && (
          <span className="grow">
            <Badge tone="neutral">Refund</Badge>
          </span>
        )}
        <StatusBadge expense={expense} />
      </div>
      <FactList
        facts={{
          Date: expense.expense_date && formatDay(expense.expense_date),
          Employee: name === id ? id : `${name} (${id})`,
          ...Object.fromEntries(Object.values(claimed)),
          With: waitingOf(expense),
          Note: expense.notes,
          Payment: paymentOf(expense),
          Rate: frozen && frozen.currency !== currency ? `${frozen.rate} ${frozen.currency} to 1 ${currency}` : null,
        }}
      />
      {expense.files.length > 0 && <Workings expense={expense} />}
      <Lines expense={expense} />
      <MailOrigin expense={expense} />
    </div>
  );
}
