import { useQueryClient } from "@tanstack/react-query";
import { useRef, useState } from "react";
import { client, refusalOf, useTRPC } from "@/client/trpc";
import type { ErrorBody } from "@/domain/errors/errors";
import { MAX_CHANGES_AT_ONCE } from "@/domain/expenses/limits";
import type { Receipt, StatusChange } from "@/domain/expenses/expense";

export type Decision = Pick<StatusChange, "status" | "override"> & { notes?: string | null };

export interface Refused {
  receipt: Receipt;
  error: ErrorBody;
}

interface Step {
  receipt: Receipt;
  decision: Decision;
}

/** Decisions show at once and reach the server in order. One that it refuses is taken back and reported. */
export function useDecisions() {
  const trpc = useTRPC();
  const queries = useQueryClient();
  const [known, setKnown] = useState(new Map<string, Receipt>());
  const [undoable, setUndoable] = useState(0);
  const undoSteps = useRef<Step[][]>([]);
  const queue = useRef<Promise<unknown>>(Promise.resolve());

  const remember = (receipts: Receipt[]) =>
    setKnown((before) => new Map([...before, ...receipts.map((receipt) => [receipt.id, receipt] as const)]));
  const forget = (id: string) => setKnown((before) => new Map([...before].filter(([other]) => other !== id)));

  function inOrder<Result>(task: () => Promise<Result>): Promise<Result> {
    const result = queue.current.then(task);
    queue.current = result;
    return result;
  }

  async function send(steps: Step[]): Promise<{ reversals: Step[]; refused: Refused[] }> {
    const reversals: Step[] = [];
    const refused: Refused[] = [];
    for (let start = 0; start < steps.length; start += MAX_CHANGES_AT_ONCE) {
      const some = steps.slice(start, start + MAX_CHANGES_AT_ONCE);
      const changes = some.map(({ receipt: { id, version }, decision }) => ({ id, version, ...decision }));
      const outcomes = await client.receipts.setStatuses
        .mutate({ changes })
        .catch((error: unknown) => some.map(() => ({ error: refusalOf(error) })));
      some.forEach(({ receipt }, index) => {
        const outcome = outcomes[index];
        if (outcome && "receipt" in outcome)
          reversals.push({ receipt: outcome.receipt, decision: { status: receipt.status, notes: receipt.notes } });
        else if (outcome) refused.push({ receipt, error: outcome.error });
      });
    }
    remember(reversals.map(({ receipt }) => receipt));
    for (const { receipt } of refused) forget(receipt.id);
    // A first fetch that is under way would outlive the invalidation, and bring the old history.
    const histories = trpc.receipts.history.queryFilter();
    void queries.cancelQueries(histories).then(() => queries.invalidateQueries(histories));
    void queries.invalidateQueries(trpc.receipts.list.pathFilter(), { cancelRefetch: false });
    return { reversals, refused };
  }

  /** Each receipt carries the version that the reviewer saw. */
  function decide(receipts: Receipt[], decision: Decision): Promise<Refused[]> {
    remember(
      receipts.map((receipt) => ({
        ...receipt,
        status: decision.status,
        notes: decision.notes ?? null,
        version: receipt.version + 1,
      })),
    );
    setUndoable((count) => count + 1);
    return inOrder(async () => {
      const { reversals, refused } = await send(receipts.map((receipt) => ({ receipt, decision })));
      if (reversals.length > 0) undoSteps.current.push(reversals);
      else setUndoable((count) => count - 1);
      return refused;
    });
  }

  function undo(): Promise<{ restored: Receipt[]; refused: Refused[] }> {
    return inOrder(async () => {
      const steps = undoSteps.current.pop();
      if (!steps) return { restored: [], refused: [] };
      setUndoable((count) => count - 1);
      const { reversals, refused } = await send(steps);
      const restored = reversals.map(({ receipt }) => receipt);
      // An earlier decision on the same receipt can now be undone too, from its new version.
      for (const step of undoSteps.current.flat())
        step.receipt = restored.find(({ id }) => id === step.receipt.id) ?? step.receipt;
      return { restored, refused };
    });
  }

  /** A receipt as this page last changed it, until a fetched one has caught up. */
  function latest(receipt: Receipt): Receipt {
    const changed = known.get(receipt.id);
    return changed && changed.version > receipt.version ? changed : receipt;
  }

  return { decide, undo, canUndo: undoable > 0, latest, remember };
}
