import { Keyboard, Undo2 } from "lucide-react";
import type { Expense } from "@/domain/expenses/expense";
import { counted } from "@/domain/text/text";
import { Button, IconButton } from "@/ui/button";
import type { Selection } from "./use-selection";

interface Props {
  rows: Expense[];
  hasMore: boolean;
  selection: Selection;
  onApprove: () => void;
  onReject: () => void;
  onUndo?: () => void;
  onHelp: () => void;
}

/** The toolbar above the queue: the row count, or bulk actions once rows are selected. */
export function QueueBar({ rows, hasMore, selection, onApprove, onReject, onUndo, onHelp }: Props) {
  const ticked = selection.expenses.length;
  const isAll = rows.length > 0 && rows.every(({ id }) => selection.has(id));
  return (
    <div className="flex h-12 shrink-0 items-center gap-1.5 border-b pr-3">
      <label className="-mr-1.5 grid h-full w-10 shrink-0 place-items-center">
        <input
          type="checkbox"
          aria-label="Select all"
          checked={isAll}
          onChange={() => (isAll ? selection.clear() : selection.set(rows, true))}
          className="size-4"
        />
      </label>
      <p role="status" className="grow text-xs text-muted">
        {ticked > 0 ? `${ticked} selected` : hasMore ? `${rows.length}+ expenses` : counted(rows.length, "expense")}
      </p>
      {ticked > 0 ? (
        <>
          <Button tone="danger" onClick={onReject}>
            Reject {ticked}
          </Button>
          <Button tone="primary" onClick={onApprove}>
            Approve {ticked}
          </Button>
        </>
      ) : (
        <>
          <Button tone="quiet" icon={Undo2} shortcut="U" disabled={!onUndo} onClick={onUndo}>
            Undo
          </Button>
          <IconButton
            icon={Keyboard}
            label="Keyboard shortcuts"
            shortcut="?"
            className="max-lg:hidden"
            onClick={onHelp}
          />
        </>
      )}
    </div>
  );
}
