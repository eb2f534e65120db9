import { useState } from "react";
import type { Expense } from "@/domain/expenses/expense";

/** The selected expenses. Each keeps the version it had when selected, so that unseen changes are not approved. */
export function useSelection(rows: Expense[]) {
  const [ticked, setTicked] = useState(new Map<string, Expense>());
  const [anchorId, setAnchorId] = useState<string>();

  function set(expenses: Expense[], isOn: boolean) {
    const next = new Map(ticked);
    for (const expense of expenses) {
      if (isOn) next.set(expense.id, ticked.get(expense.id) ?? expense);
      else next.delete(expense.id);
    }
    setTicked(next);
  }

  function toggle(expense: Expense, asRange = false) {
    const ends = [anchorId, expense.id].map((id) => rows.findIndex((row) => row.id === id));
    const isRange = asRange && !ends.includes(-1);
    set(isRange ? rows.slice(Math.min(...ends), Math.max(...ends) + 1) : [expense], !ticked.has(expense.id));
    setAnchorId(expense.id);
  }

  return {
    expenses: [...ticked.values()],
    has: (id: string) => ticked.has(id),
    set,
    toggle,
    /** Updates a selected expense to a version that the reviewer has now seen. */
    renew: (expense: Expense) =>
      setTicked((now) => (now.has(expense.id) ? new Map(now).set(expense.id, expense) : now)),
    clear: () => setTicked(new Map()),
  };
}

export type Selection = ReturnType<typeof useSelection>;
