import { clsx } from "clsx";
import { useEffect, useRef } from "react";
import { ExpenseSummary } from "@/components/expense-summary";
import type { Expense } from "@/domain/expenses/expense";
import { StatusBadge } from "@/ui/badge";
import { CheckMark } from "./paper-check";
import type { Selection } from "./use-selection";

interface Props {
  rows: Expense[];
  currentId?: string;
  selection: Selection;
  showsStatus: boolean;
  onOpen: (expense: Expense) => void;
}

export function QueueList({ rows, currentId, selection, showsStatus, onOpen }: Props) {
  const list = useRef<HTMLUListElement>(null);
  useEffect(() => {
    const row = list.current?.querySelector<HTMLElement>("[aria-current]");
    row?.scrollIntoView({ block: "nearest" });
    if (list.current?.contains(document.activeElement)) row?.focus();
  }, [currentId]);

  return (
    <ul ref={list} aria-label="Queue">
      {rows.map((expense, index) => {
        const isCurrent = expense.id === currentId;
        // One row is in the tab order, and the arrow keys reach the rest.
        const tabIndex = isCurrent || index === 0 ? 0 : -1;
        return (
          <li
            key={expense.id}
            className={clsx(
              "flex border-b hover:bg-page",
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
                detail={expense.employee_name}
                badges={
                  <>
                    <CheckMark expense={expense} />
                    {showsStatus && <StatusBadge expense={expense} />}
                  </>
                }
              />
            </button>
          </li>
        );
      })}
    </ul>
  );
}
