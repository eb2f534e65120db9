import { useQuery } from "@tanstack/react-query";
import { useEffect, useRef } from "react";
import type { HistoryEntry, HistoryValue } from "@/domain/history/history";
import { formatMoney } from "@/domain/money/money";
import type { Expense } from "@/domain/expenses/expense";
import { capitalized } from "@/domain/text/text";
import { formatInstant, useLocale } from "@/ui/locale";
import { Failure } from "./failure";
import { useTRPC } from "@/client/trpc";

const VERBS: Record<string, string> = {
  submitted: "Sent",
  withdrawn: "Taken back",
  read: "Filled in",
  added_to_pay_run: "Put in a pay run",
  paid: "Marked as paid",
};
const NAMES: Record<string, string> = {
  amount_cents: "Amount",
  expense_date: "Date",
  total_cents: "Total",
  iban: "IBAN",
  bic: "BIC",
};

export const verbOf = ({ action }: HistoryEntry) => VERBS[action] ?? capitalized(action.replaceAll("_", " "));

/** `currency` is the one in force after the entry: an amount means nothing without it. */
export function detailsOf({ action, changes }: HistoryEntry, currency: string, locale: string): string[] {
  if (action === "uploaded") return [];
  return Object.entries(changes).flatMap(([name, { from, to }]) => {
    if (["status", "pay_run_id", "paid_at", "digest"].includes(name)) return [];
    if (name === "notes" || name === "comment") return to ? [`“${String(to)}”`] : [];
    if (name === "self_approval") return ["Their own expense"];
    if (name === "override") return ["Although a copy was already approved"];
    const show = (value: HistoryValue, inCurrency: HistoryValue) =>
      name.endsWith("_cents") && typeof value === "number"
        ? formatMoney(value, String(inCurrency), locale)
        : typeof value === "boolean"
          ? value
            ? "yes"
            : "no"
          : [value].flat().join(", ") || "empty";
    const before = from !== null && String(from) !== "" ? `${show(from, changes.currency?.from ?? currency)} → ` : "";
    return [`${NAMES[name] ?? capitalized(name.replaceAll("_", " "))}: ${before}${show(to, currency)}`];
  });
}

export function History({ expense }: { expense: Expense }) {
  const locale = useLocale();
  const { data: entries = [], error, refetch } = useQuery(useTRPC().receipts.history.queryOptions({ id: expense.id }));
  const shown = useRef(expense);
  useEffect(() => {
    const { id, version } = shown.current;
    shown.current = expense;
    if (id === expense.id && version !== expense.version) void refetch();
  }, [expense, refetch]);
  const currencyAt = (index: number) =>
    String(
      entries.slice(0, index + 1).findLast(({ changes }) => changes.currency)?.changes.currency?.to ?? expense.currency,
    );
  return (
    <section className="space-y-2">
      <h3 className="text-xs font-medium text-muted">History</h3>
      <Failure error={error} onRetry={refetch} />
      <ol className="space-y-2.5 border-l pl-3">
        {entries.map((entry, index) => (
          <li key={index} className="wrap-anywhere">
            <p>
              {verbOf(entry)} by {entry.actor_name}
            </p>
            {[...detailsOf(entry, currencyAt(index), locale), formatInstant(entry.at)].map((line) => (
              <p key={line} className="text-xs text-muted">
                {line}
              </p>
            ))}
          </li>
        ))}
      </ol>
    </section>
  );
}
