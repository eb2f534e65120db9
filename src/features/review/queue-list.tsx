import { clsx } from "clsx";
import { useEffect, useRef } from "react";
import { ReceiptSummary } from "@/components/expense-summary";
import type { Receipt } from "@/domain/expenses/expense";
import { StatusBadge } from "@/ui/badge";
import type { Selection } from "./use-selection";

interface Props {
  rows: Receipt[];
  currentId?: string;
  selection: Selection;
  showsStatus: boolean;
  onOpen: (receipt: Receipt) => void;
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
      {rows.map((receipt, index) => {
        const isCurrent = receipt.id === currentId;
        // One row is in the tab order, and the arrow keys reach the rest.
        const tabIndex = isCurrent || index === 0 ? 0 : -1;
        return (
          <li
            key={receipt.id}
            className={clsx(
              "flex border-b hover:bg-page",
              isCurrent && "lg:bg-accent-soft! lg:shadow-[inset_3px_0_var(--color-accent)]",
            )}
          >
            <label className="grid w-10 shrink-0 place-items-center">
              <input
                type="checkbox"
                aria-label={`Select ${receipt.merchant}`}
                tabIndex={tabIndex}
                checked={selection.has(receipt.id)}
                onChange={({ nativeEvent }) =>
                  selection.toggle(receipt, nativeEvent instanceof MouseEvent && nativeEvent.shiftKey)
                }
                className="size-4"
              />
            </label>
            <button
              type="button"
              aria-current={isCurrent || undefined}
              tabIndex={tabIndex}
              onClick={() => onOpen(receipt)}
              className="flex min-w-0 grow py-2 pr-3 -outline-offset-2"
            >
              <ReceiptSummary
                receipt={receipt}
                detail={receipt.employee_name}
                badges={showsStatus && <StatusBadge receipt={receipt} />}
              />
            </button>
          </li>
        );
      })}
    </ul>
  );
}
