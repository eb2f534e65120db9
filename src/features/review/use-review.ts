import { useQueryStates } from "nuqs";
import { useRef, useState } from "react";
import { toast } from "sonner";
import type { UrlFilter } from "@/client/url-filter";
import type { FirstPage } from "@/client/use-expenses";
import { useViewer } from "@/client/viewer";
import type { Expense, Flag } from "@/domain/expenses/expense";
import { counted } from "@/domain/text/text";
import { REVIEW_PARAMS, queueFilter } from "./params";
import { mayDecide } from "./turn";
import { useDecisions, type Decision, type Refused } from "./use-decisions";
import { useQueue } from "./use-queue";
import { useSelection } from "./use-selection";

export type OpenDialog =
  | { for: "reason" | "override" | "ahead"; expenses: Expense[] }
  | { for: "answer"; flag: Flag }
  | { for: "comparison"; otherId: string }
  | { for: "edit" | "help" };

const DONE: Partial<Record<Decision["status"], string>> = {
  approved: "Approved",
  rejected: "Rejected",
  pending_review: "Reopened",
};
const LAST_DECISION = "last-decision";

export const nameOf = (expenses: Expense[]) =>
  expenses.length === 1 ? (expenses[0]?.merchant ?? "") : counted(expenses.length, "expense");

/** The toast stays until it is dismissed: the reviewer has moved on by now, and must not miss it. */
function report(refused: Refused[]): void {
  for (const detail of new Set(refused.map(({ error }) => error.detail))) {
    const expenses = refused.filter(({ error }) => error.detail === detail).map(({ expense }) => expense);
    toast.error(`Not changed: ${nameOf(expenses)}. ${detail}`, {
      duration: Infinity,
      action: { label: "Dismiss", onClick: () => undefined },
    });
  }
}

/** The review screen's state and actions, shared by the keyboard shortcuts and the buttons. */
export function useReview(first: FirstPage) {
  const viewer = useViewer();
  const [params, setFilter] = useQueryStates(REVIEW_PARAMS);
  const filter = queueFilter(params, viewer);
  const decisions = useDecisions();
  const queue = useQueue(filter, first, decisions.latest);
  const selection = useSelection(queue.rows);
  const [asking, setAsking] = useState<OpenDialog>();
  const isAsking = useRef(false);
  const { rows, index, current, seen } = queue;

  function ask(question: OpenDialog | undefined) {
    isAsking.current = question !== undefined;
    setAsking(question);
  }

  function acknowledge(expense: Expense) {
    queue.acknowledge(expense);
    selection.renew(expense);
  }

  async function undo() {
    const { restored, refused } = await decisions.undo();
    report(refused);
    if (restored.length === 0) return;
    toast(`Undone: ${nameOf(restored)}.`, { id: LAST_DECISION, action: undefined });
    queue.open(restored[0]);
  }

  function moveOnFrom(decided: Expense[]) {
    const isLeft = (row: Expense) => !decided.some(({ id }) => id === row.id);
    if (current && !isLeft(current)) queue.open(rows.slice(index + 1).find(isLeft) ?? rows.findLast(isLeft));
  }

  async function decide(chosen: Expense[], decision: Decision) {
    ask(undefined);
    const expenses = chosen.filter(({ status }) => status !== decision.status);
    if (expenses.length === 0) return;
    moveOnFrom(expenses);
    selection.set(chosen, false);
    const announce = (done: Expense[]) =>
      toast(`${DONE[decision.status]}: ${nameOf(done)}.`, {
        id: LAST_DECISION,
        action: { label: "Undo", onClick: () => void undo() },
      });

    const refused = await decisions.decide(expenses, decision);
    const done = expenses.filter(({ id }) => !refused.some(({ expense }) => expense.id === id));
    if (done.length > 0) announce(done);
    else toast.dismiss(LAST_DECISION);
    queue.takeBack(refused.map(({ expense }) => expense));
    // Never replace an open dialog: a reason being typed there would be submitted for this expense instead.
    if (expenses.length === 1 && refused[0]?.error.code === "duplicate" && !isAsking.current) {
      queue.open(expenses[0]);
      ask({ for: "override", expenses });
    } else if (
      refused.length > 0 &&
      refused.every(({ error }) => error.code === "awaiting_manager") &&
      !isAsking.current
    ) {
      ask({ for: "ahead", expenses: refused.map(({ expense }) => expense) });
    } else report(refused);
  }

  const approve = (expenses: Expense[]) => void decide(expenses, { status: "approved" });

  function reject(expenses: Expense[]) {
    if (expenses.some(({ status }) => status !== "rejected")) ask({ for: "reason", expenses });
  }

  function step(by: number, selects: boolean) {
    const next = rows[Math.max(0, index + by)];
    if (selects)
      selection.set(
        [current, next].filter((expense) => expense !== undefined),
        true,
      );
    if (next) queue.open(next);
  }

  function changeFilter(change: Partial<UrlFilter>) {
    void setFilter(change);
    selection.clear();
    queue.open();
  }

  const decidable =
    seen && mayDecide(viewer, seen) && seen.status !== "draft" && !seen.pay_run_id
      ? [{ ...seen, flags: current?.flags ?? [] }]
      : [];
  return {
    filter,
    changeFilter,
    queue,
    selection,
    asking,
    ask,
    decide,
    approve,
    reject,
    step,
    undo: decisions.canUndo ? () => void undo() : undefined,
    /** What the expense pane's buttons act on: the open expense, if the viewer may decide it. */
    decidable,
    acknowledge,
    /** What the shortcuts and bulk actions act on: the selected expenses, or else the open one. */
    targets: selection.expenses.length > 0 ? selection.expenses : decidable,
    saved: (expense: Expense) => {
      decisions.remember([expense]);
      acknowledge(expense);
      ask(undefined);
    },
  };
}

export type Review = ReturnType<typeof useReview>;
