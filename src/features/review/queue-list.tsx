import { clsx } from "clsx";
import { useEffect, useRef } from "react";
import { ExpenseSummary } from "@/components/expense-summary";
import type { Expense } from "@/domain/expenses/expense";
import { StatusBadge } from "@/ui/badge";
import { CheckMark } from "./paper-check";
import { TripHeading } from "./trips";
import type { Selection } from "./use-selection";

interface Props {
  /** The rows, grouped by trip. */
  trips: Expense[][];
  hasMore: boolean;
  currentId?: string;
  selection: Selection;
  showsStatus: boolean;
  showsManager: boolean;
  onOpen: (expense: Expense) => void;
}

export function QueueList({ trips, hasMore, currentId, selection, showsStatus, showsManager, onOpen }: Props) {
  const list = useRef<HTMLUListElement>(null);
  useEffect(() => {
    const row = list.current?.querySelector<HTMLElement>("[aria-current]");
    row?.scrollIntoView({ block: "nearest" });
    if (list.current?.contains(document.activeElement)) row?.focus();
  }, [currentId]);

  const rows = trips.flatMap((trip) => trip.map((expense) => ({ expense, trip })));
  return (
    <ul ref={list} aria-label="Queue">
      {rows.map(({ expense, trip }, index) => {
        const isCurrent = expense.id === currentId;
        // Only the first and the current row are tab stops. The arrow keys reach the rest.
        const tabIndex = isCurrent || index === 0 ? 0 : -1;
        return (
          <li key={expense.id}>
            {trip.length > 1 && trip[0] === expense && (
              <TripHeading expenses={trip} mayGoOn={hasMore} onSelect={() => selection.set(trip, true)} />
            )}
            <div
              className={clsx(
                "flex border-b hover:bg-page",
                trip.length > 1 && "border-l-4",
                isCurrent && "lg:bg-accent-soft! lg:shadow-[inset_3px_0_var(--color-accent)]",
              )}
            >
              <label className="grid w-10 shrink-0 place-items-center">
                <input
                  type="checkbox"
                  aria-label={`Select ${expense.merchant}`}
                  tabIndex={tabIndex}
                  checked={selection.has(expense.id)}
                  onChange={({ nativeEvent }) =>
                    selection.toggle(expense, nativeEvent instanceof MouseEvent && nativeEvent.shiftKey)
                  }
                  className="size-4"
                />
              </label>
              <button
                type="button"
                aria-current={isCurrent || undefined}
                tabIndex={tabIndex}
                onClick={() => onOpen(expense)}
                className="flex min-w-0 grow py-2 pr-3 -outline-offset-2"
              >
                <ExpenseSummary
                  expense={expense}
                  detail={[expense.employee_name, showsManager && expense.waiting_for?.name]
                    .filter(Boolean)
                    .join(", with ")}
                  badges={
                    <>
                      <CheckMark expense={expense} />
                      {showsStatus && <StatusBadge expense={expense} />}
                    </>
                  }
                />
              </button>
            </div>
          </li>
        );
      })}
    </ul>
  );
}
