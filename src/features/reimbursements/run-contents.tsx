import type { ReactNode } from "react";
import { useFirstRows } from "@/components/use-first-rows";
import { ADJUSTMENT_WORDS } from "@/domain/balances/adjustment";
import { sum } from "@/domain/money/arithmetic";
import type { RunContents } from "@/domain/pay-runs/pay-run";
import { counted } from "@/domain/text/text";
import { Badge } from "@/ui/badge";
import { useDayOf } from "@/ui/locale";
import { Money } from "@/ui/money";
import { Notice } from "@/ui/notice";

const MAX_REASONS = 5;

export type Payee = RunContents["payees"][number];

const hasBankChange = (payee: Payee) => payee.bank_outdated || payee.bank_changed_at !== null;

export function HeldNote({ run: { held } }: { run: RunContents }) {
  const reasons = [
    ...new Set(held.map(({ reason, code, employee_id: id }) => (code === "no_rate" ? reason : `${id}: ${reason}`))),
  ];
  if (held.length === 0) return null;
  return (
    <Notice tone="neutral">
      <p>
        {counted(held.length, "expense")} held back for a later run.{" "}
        {held.some(({ code }) => code === "no_rate" || code === "too_large") && (
          <a href="/reimbursements?view=rates" className="font-medium underline">
            Add rates
          </a>
        )}
      </p>
      <ul className="list-inside list-disc">
        {reasons.slice(0, MAX_REASONS).map((reason) => (
          <li key={reason}>{reason}</li>
        ))}
        {reasons.length > MAX_REASONS && <li>And {reasons.length - MAX_REASONS} more like these.</li>}
      </ul>
    </Notice>
  );
}

export function UnreadNote({ run: { unread_count: count } }: { run: RunContents }) {
  if (count === 0) return null;
  return <Notice tone="neutral">Not read yet: {counted(count, "expense")}. Reading may still raise a warning.</Notice>;
}

function Account({ payee, currency }: { payee: Payee; currency: string }) {
  const dayOf = useDayOf();
  return (
    <span className="flex flex-wrap items-center gap-x-2 text-xs text-muted">
      {payee.total_cents === 0 ? "Settled with no payment" : (payee.account ?? "No bank details")}
      {payee.adjustments.map(({ id, kind, amount_cents: amount }) => (
        <Badge key={id + kind} tone="neutral">
          {ADJUSTMENT_WORDS[kind]} <Money amount={amount} currency={currency} />
        </Badge>
      ))}
      {payee.bank_changed_at && <Badge tone="warn">Changed on {dayOf(payee.bank_changed_at)}</Badge>}
      {payee.bank_outdated && <Badge tone="bad">Changed after this run was made</Badge>}
      {payee.returned_at && <Badge tone="bad">Returned on {dayOf(payee.returned_at)}</Badge>}
    </span>
  );
}

export function BookedNote({ run: { booked, booked_cents: total, currency } }: { run: RunContents }) {
  if (booked.length === 0) return null;
  return (
    <Notice tone="neutral">
      This run books {counted(booked.length, "expense")} that the company paid,{" "}
      <Money amount={total} currency={currency} className="font-medium text-ink" /> in all. That is in the ledger files,
      and nobody is paid for it.
    </Notice>
  );
}

/** Payees whose bank details changed come first, followed by those with no bank details. */
export function PayeeTable({ run, actionFor }: { run: RunContents; actionFor?: (payee: Payee) => ReactNode }) {
  const urgency = (payee: Payee) => (hasBankChange(payee) ? 0 : payee.account ? 2 : 1);
  const payees = run.payees.toSorted((a, b) => urgency(a) - urgency(b) || a.name.localeCompare(b.name));
  const { shown, more } = useFirstRows(payees, 3);
  return (
    <table className="data-table">
      <thead>
        <tr>
          <th scope="col">Payee</th>
          <th scope="col" className="text-right max-sm:hidden">
            Expenses
          </th>
          <th scope="col" className="text-right">
            Amount
          </th>
        </tr>
      </thead>
      <tbody>
        {shown.map((payee) => (
          <tr key={payee.employee_id}>
            <th scope="row" className="font-normal wrap-anywhere">
              <span className="font-medium">{payee.name}</span>{" "}
              <span className="text-xs text-muted">{payee.employee_id}</span>
              <Account payee={payee} currency={run.currency} />
            </th>
            <td className="text-right tabular-nums max-sm:hidden">{payee.receipt_ids.length}</td>
            <td className="text-right">
              <Money amount={payee.total_cents} currency={run.currency} />
              {actionFor?.(payee)}
            </td>
          </tr>
        ))}
        {more}
      </tbody>
      <tfoot className="sticky bottom-0 bg-page font-semibold">
        <tr>
          <th scope="row" className="font-semibold">
            Total
          </th>
          <td className="text-right tabular-nums max-sm:hidden">
            {sum(run.payees.map(({ receipt_ids }) => receipt_ids.length))}
          </td>
          <td className="text-right">
            <Money amount={run.total_cents} currency={run.currency} />
          </td>
        </tr>
      </tfoot>
    </table>
  );
}
