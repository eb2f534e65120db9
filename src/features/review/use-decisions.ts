import { useQueryClient } from "@tanstack/react-query";
import { useRef, useState } from "react";
import { client, refusalOf, useTRPC } from "@/client/trpc";
import type { ErrorBody } from "@/domain/errors/errors";
import type { Expense, StatusChange } from "@/domain/expenses/expense";
import { MAX_CHANGES_AT_ONCE } from "@/domain/expenses/limits";

export type Decision = Pick<StatusChange, "status" | "override"> & { notes?: string | null };

export interface Refused {
  expense: Expense;
  error: ErrorBody;
}

interface Step {
  expense: Expense;
  decision: Decision;
}

/** Applies decisions optimistically and sends them in order. A refused decision is rolled back and returned. */
export function useDecisions() {
  const trpc = useTRPC();
  const queries = useQueryClient();
  const [known, setKnown] = useState(new Map<string, Expense>());
  const [undoable, setUndoable] = useState(0);
  const undoSteps = useRef<Step[][]>([]);
  const queue = useRef<Promise<unknown>>(Promise.resolve());

  const remember = (expenses: Expense[]) =>
    setKnown((before) => new Map([...before, ...expenses.map((expense) => [expense.id, expense] as const)]));
  const forget = (id: string) => setKnown((before) => new Map([...before].filter(([other]) => other !== id)));

  function enqueue<Result>(task: () => Promise<Result>): Promise<Result> {
    const result = queue.current.then(task);
    queue.current = result;
    return result;
  }

  async function send(steps: Step[]): Promise<{ reversals: Step[]; refused: Refused[] }> {
    const reversals: Step[] = [];
    const refused: Refused[] = [];
    for (let start = 0; start < steps.length; start += MAX_CHANGES_AT_ONCE) {
      const some = steps.slice(start, start + MAX_CHANGES_AT_ONCE);
      const changes = some.map(({ expense: { id, version, flags }, decision }) => ({
        id,
        version,
        seen_flags: flags.map((flag) => flag.id),
        ...decision,
      }));
      const outcomes = await client.receipts.setStatuses
        .mutate({ changes })
        .catch((error: unknown) => some.map(() => ({ error: refusalOf(error) })));
      some.forEach(({ expense }, index) => {
        const outcome = outcomes[index];
        if (outcome && "receipt" in outcome)
          reversals.push({ expense: outcome.receipt, decision: { status: expense.status, notes: expense.notes } });
        else if (outcome) refused.push({ expense, error: outcome.error });
      });
    }
    remember(reversals.map(({ expense }) => expense));
    for (const { expense } of refused) forget(expense.id);
    // Cancel first: invalidation does not restart an initial fetch in flight, which would return the old history.
    const histories = trpc.receipts.history.queryFilter();
    void queries.cancelQueries(histories).then(() => queries.invalidateQueries(histories));
    void queries.invalidateQueries(trpc.receipts.list.pathFilter(), { cancelRefetch: false });
    return { reversals, refused };
  }

  /** Sends each expense with the version that the reviewer saw, so that the server refuses it if it has changed. */
  function decide(expenses: Expense[], decision: Decision): Promise<Refused[]> {
    remember(
      expenses.map((expense) => ({
        ...expense,
        status: decision.status,
        notes: decision.notes ?? null,
        version: expense.version + 1,
      })),
    );
    setUndoable((count) => count + 1);
    return enqueue(async () => {
      const { reversals, refused } = await send(expenses.map((expense) => ({ expense, decision })));
      if (reversals.length > 0) undoSteps.current.push(reversals);
      else setUndoable((count) => count - 1);
      return refused;
    });
  }

  function undo(): Promise<{ restored: Expense[]; refused: Refused[] }> {
    return enqueue(async () => {
      const steps = undoSteps.current.pop();
      if (!steps) return { restored: [], refused: [] };
      setUndoable((count) => count - 1);
      const { reversals, refused } = await send(steps);
      const restored = reversals.map(({ expense }) => expense);
      // Update the versions in earlier undo steps for the same expenses, or the server would refuse them as stale.
      for (const step of undoSteps.current.flat())
        step.expense = restored.find(({ id }) => id === step.expense.id) ?? step.expense;
      return { restored, refused };
    });
  }

  /** Returns this page's local copy of an expense until the fetched version has caught up with it. */
  function latest(expense: Expense): Expense {
    const changed = known.get(expense.id);
    return changed && changed.version > expense.version ? changed : expense;
  }

  return { decide, undo, canUndo: undoable > 0, latest, remember };
}
