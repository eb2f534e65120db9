import { useState } from "react";
import type { Receipt } from "@/domain/expenses/expense";

/** The ticked receipts, each as it was when it was ticked. */
export function useSelection(rows: Receipt[]) {
  const [ticked, setTicked] = useState(new Map<string, Receipt>());
  const [anchorId, setAnchorId] = useState<string>();

  function set(receipts: Receipt[], isOn: boolean) {
    const next = new Map(ticked);
    for (const receipt of receipts) {
      if (isOn) next.set(receipt.id, ticked.get(receipt.id) ?? receipt);
      else next.delete(receipt.id);
    }
    setTicked(next);
  }

  function toggle(receipt: Receipt, asRange = false) {
    const ends = [anchorId, receipt.id].map((id) => rows.findIndex((row) => row.id === id));
    const isRange = asRange && !ends.includes(-1);
    set(isRange ? rows.slice(Math.min(...ends), Math.max(...ends) + 1) : [receipt], !ticked.has(receipt.id));
    setAnchorId(receipt.id);
  }

  return {
    receipts: [...ticked.values()],
    has: (id: string) => ticked.has(id),
    set,
    toggle,
    /** The reviewer has now seen this version. */
    renew: (receipt: Receipt) =>
      setTicked((now) => (now.has(receipt.id) ? new Map(now).set(receipt.id, receipt) : now)),
    clear: () => setTicked(new Map()),
  };
}

export type Selection = ReturnType<typeof useSelection>;
