import type { ReactNode } from "react";
import { formatDay } from "@/domain/dates/calendar";
import type { Receipt } from "@/domain/expenses/expense";
import { FlagBadge } from "@/ui/flags";
import { Money } from "@/ui/money";
import { Thumbnail, thumbnailUrl } from "@/ui/thumbnail";

interface Props {
  receipt: Receipt;
  /** Follows the date. */
  detail: string;
  badges: ReactNode;
}

/** A receipt as one row of any list. Made of spans, so that it can stand in a button or a link. */
export function ReceiptSummary({ receipt, detail, badges }: Props) {
  return (
    <span className="flex min-w-0 grow items-center gap-3 text-left">
      <Thumbnail url={thumbnailUrl(receipt.id)} />
      <span className="min-w-0 grow space-y-0.5">
        <span className="flex items-baseline justify-between gap-2">
          <span className="truncate font-medium">{receipt.merchant ?? receipt.original_filename}</span>
          <Money amount={receipt.amount_cents} currency={receipt.currency} className="font-medium" />
        </span>
        <span className="flex min-h-5 items-center gap-1">
          <span className="grow truncate text-xs text-muted">
            {receipt.expense_date ? formatDay(receipt.expense_date) : "No date"} · {detail}
          </span>
          <FlagBadge flags={receipt.flags} />
          {badges}
        </span>
      </span>
    </span>
  );
}
