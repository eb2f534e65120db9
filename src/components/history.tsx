import { useQuery } from "@tanstack/react-query";
import { useEffect, useRef } from "react";
import type { Expense } from "@/domain/expenses/expense";
import { formatInstant } from "@/ui/locale";
import { Failure } from "./failure";
import { useTRPC } from "@/client/trpc";
import { useFormContext } from "./form-fields";
import { detailsOf, verbOf } from "./history-words";
import { CommentForm } from "./comment-form";

export function History({ expense }: { expense: Expense }) {
  const context = useFormContext();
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
            {[...detailsOf(entry, currencyAt(index), context), formatInstant(entry.at)].map((line, place) => (
              <p
                key={line}
                className={entry.action === "commented" && place === 0 ? "whitespace-pre-line" : "text-xs text-muted"}
              >
                {line}
              </p>
            ))}
          </li>
        ))}
      </ol>
      {expense.submitted_at && <CommentForm key={expense.id} id={expense.id} onAdded={refetch} />}
    </section>
  );
}
