import { clsx } from "clsx";
import type { ReactNode } from "react";
import type { Expense } from "@/domain/expenses/expense";
import { STATUS_WORDS, type Status } from "@/domain/approvals/status";
import { capitalized } from "@/domain/text/text";
import { TONE_STYLES, type Tone } from "./notice";

export function Badge({ tone, children }: { tone: Tone; children: ReactNode }) {
  return (
    <span
      className={clsx(
        "inline-flex shrink-0 items-center gap-1 rounded-full px-2 text-xs/5 font-medium whitespace-nowrap",
        TONE_STYLES[tone],
      )}
    >
      {children}
    </span>
  );
}

const STATUS_TONES: Record<Status, Tone> = {
  draft: "neutral",
  pending_review: "neutral",
  approved: "good",
  rejected: "bad",
};

export function StatusBadge({
  expense: { status, pay_run_id, paid_at, paid_by, refund, auto_approved },
}: {
  expense: Expense;
}) {
  const done = paid_by === "company" ? "booked" : refund ? "settled" : "paid";
  return (
    <Badge tone={STATUS_TONES[status]}>
      {paid_at
        ? capitalized(done)
        : pay_run_id
          ? `Being ${done}`
          : auto_approved && status === "approved"
            ? "Auto-approved"
            : STATUS_WORDS[status]}
    </Badge>
  );
}
