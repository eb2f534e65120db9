import type { ReactNode } from "react";
import { ADJUSTMENT_WORDS, type Adjustment } from "@/domain/balances/adjustment";
import { Badge } from "@/ui/badge";
import { useDayOf } from "@/ui/locale";
import { Money } from "@/ui/money";
import type { Tone } from "@/ui/notice";

const STATES: Record<Adjustment["state"], [Tone, string]> = {
  waiting: ["neutral", "Waits for a pay run"],
  in_run: ["neutral", "In a pay run"],
  owed: ["warn", "Paid, and owed back"],
  settled: ["good", "Settled"],
  cancelled: ["neutral", "Cancelled"],
};

interface Props {
  adjustments: Adjustment[];
  actionFor?: (adjustment: Adjustment) => ReactNode;
}

export function AdjustmentList({ adjustments, actionFor }: Props) {
  const dayOf = useDayOf();
  if (adjustments.length === 0) return null;
  return (
    <ul aria-label="Advances, repayments and write-offs" className="divide-y">
      {adjustments.map((one) => (
        <li key={one.id} className="grid grid-cols-[1fr_auto] gap-x-3 gap-y-0.5 py-2">
          <span className="font-medium">{ADJUSTMENT_WORDS[one.kind]}</span>
          <Money amount={one.amount_cents} currency={one.currency} className="text-right font-medium" />
          <span className="text-xs/5 wrap-anywhere text-muted">
            {[dayOf(one.created_at), one.note].filter(Boolean).join(" · ")} {actionFor?.(one)}
          </span>
          <span className="text-right">
            <Badge tone={STATES[one.state][0]}>{STATES[one.state][1]}</Badge>
          </span>
        </li>
      ))}
    </ul>
  );
}
