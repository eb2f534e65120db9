import { ArrowLeft, Check, Pencil, X } from "lucide-react";
import { useViewer } from "@/client/viewer";
import { Document } from "@/components/document";
import { Facts } from "@/components/facts";
import { History } from "@/components/history";
import { STATUS_WORDS, isDecision, isEditable } from "@/domain/approvals/status";
import type { Expense, Flag } from "@/domain/expenses/expense";
import { can } from "@/domain/people/permissions";
import { Button, IconButton } from "@/ui/button";
import { FlagList } from "@/ui/flags";
import { Notice } from "@/ui/notice";
import { FileFacts } from "./file-facts";
import { OwnExpense } from "./own-expense";
import { ReceiptCheck } from "./paper-check";

interface Props {
  expense: Expense;
  /** Someone else has changed the expense since it was opened. */
  hasChanged: boolean;
  mayDecide: boolean;
  /** The number of selected rows. While any are selected, the shortcuts apply to them instead of this expense. */
  ticked: number;
  on: Record<"back" | "approve" | "reject" | "reopen" | "edit" | "acknowledge", () => void>;
  onCompare: (otherId: string) => void;
  onAnswer: (flag: Flag) => void;
}

export function ExpensePane({ expense, hasChanged, mayDecide, ticked, on, onCompare, onAnswer }: Props) {
  const { status, currency, reading } = expense;
  const viewer = useViewer();
  const isFinance = can(viewer, "decide:expenses");
  const isTakenBack = status === "draft" && expense.submitted_at !== null;
  const key = (name: string) => (ticked > 0 ? undefined : name);
  return (
    <section
      aria-label="Expense"
      className="flex min-h-0 min-w-0 grow flex-col max-lg:overflow-y-auto lg:grid lg:grid-cols-[1fr_19rem] lg:grid-rows-[auto_1fr_auto] xl:grid-cols-[1fr_21rem]"
    >
      <div className="flex items-center gap-1 bg-surface px-2 py-1 lg:col-start-2 lg:border-l lg:pt-3 lg:pl-4">
        <IconButton icon={ArrowLeft} label="Back to the queue" className="lg:hidden" onClick={on.back} />
        <h2 className="min-w-0 grow text-base font-semibold wrap-anywhere">{expense.merchant}</h2>
        {isFinance && isEditable(status) && <IconButton icon={Pencil} label="Edit" shortcut="E" onClick={on.edit} />}
      </div>
      <Document
        key={expense.id}
        expense={expense}
        hasShortcuts
        className="shrink-0 max-lg:h-[46dvh] lg:col-start-1 lg:row-span-3 lg:row-start-1"
      />
      <div
        role="group"
        aria-label="Details"
        tabIndex={0}
        className="grow space-y-5 bg-surface p-4 -outline-offset-2 lg:min-h-0 lg:overflow-y-auto lg:border-l lg:pt-1"
      >
        {hasChanged && (
          <Notice tone="bad">
            Someone changed this expense while you had it open. It is now: {STATUS_WORDS[status].toLowerCase()}.{" "}
            <button type="button" className="font-medium underline" onClick={on.acknowledge}>
              I have seen it
            </button>
          </Notice>
        )}
        {isTakenBack && <Notice tone="neutral">This was sent, and then taken back.</Notice>}
        <FlagList flags={expense.flags} onCompare={onCompare} onAnswer={mayDecide ? onAnswer : undefined} />
        <ReceiptCheck expense={expense} />
        {reading.check === "unchecked" &&
          reading.currency &&
          reading.currency !== currency &&
          !expense.flags.some(({ kind }) => kind === "currency_mismatch") && (
            <Notice tone="warn">
              It is claimed in {currency}, and looks like an expense in {reading.currency}.
            </Notice>
          )}
        <Facts expense={expense} />
        <FileFacts expense={expense} />
        <History expense={expense} />
      </div>
      <div className="sticky bottom-0 flex gap-2 border-t bg-surface p-3 *:grow empty:hidden lg:border-l">
        {isTakenBack && isFinance && <Button onClick={on.reopen}>Put back in review</Button>}
        {status === "draft" || expense.pay_run_id ? null : !mayDecide ? (
          isFinance && <OwnExpense isEntered={expense.entered_by === viewer.key} />
        ) : (
          <>
            {isDecision(status) && <Button onClick={on.reopen}>Reopen</Button>}
            {status !== "rejected" && (
              <Button tone="danger" icon={X} shortcut={key("R")} onClick={on.reject}>
                Reject
              </Button>
            )}
            {/* The second tap of a double tap would approve the next expense unseen. */}
            {status !== "approved" && (
              <Button
                tone="primary"
                icon={Check}
                shortcut={key("A")}
                onClick={({ detail: clicks }) => clicks < 2 && on.approve()}
              >
                Approve
              </Button>
            )}
          </>
        )}
      </div>
    </section>
  );
}
