import type { RunPreview } from "@/domain/pay-runs/pay-run";
import { sum } from "@/domain/money/arithmetic";
import { counted } from "@/domain/text/text";
import { Badge } from "@/ui/badge";
import { useDayOf } from "@/ui/locale";
import { Money } from "@/ui/money";
import { Notice } from "@/ui/notice";
import { useFirstRows } from "./use-first-rows";

const MAX_REASONS = 5;

type Payee = RunPreview["payees"][number];

const needsLook = (payee: Payee) => payee.bank_outdated || payee.bank_changed_at !== null;

export function RunWarnings({ run: { held, payees, currency } }: { run: RunPreview }) {
  const reasons = [
    ...new Set(held.map(({ reason, code, employee_id: id }) => (code === "below_zero" ? `${id}: ${reason}` : reason))),
  ];
  const changed = payees.filter(needsLook).length;
  const unbanked = ["EUR", "USD"].includes(currency)
    ? payees.filter(({ account, total_cents }) => !account && total_cents > 0).length
    : 0;
  if (held.length + changed + unbanked === 0) return null;
  return (
    <Notice tone="warn" className="space-y-2">
      {changed > 0 && (
        <p>The bank details of {counted(changed, "payee")} changed. Confirm that with them before you pay.</p>
      )}
      {unbanked > 0 && (
        <p>
          There is no {currency === "EUR" ? "IBAN" : "US account"} for {counted(unbanked, "payee")}, which stops a bank
          file.
        </p>
      )}
      {held.length > 0 && (
        <div>
          <p>
            {counted(held.length, "expense")} held back for a later run.{" "}
            {held.some(({ code }) => code !== "below_zero") && (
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
        </div>
      )}
    </Notice>
  );
}

function Account({ payee }: { payee: Payee }) {
  const dayOf = useDayOf();
  return (
    <span className="flex flex-wrap items-center gap-x-2 text-xs text-muted">
      {payee.total_cents === 0 ? "Settled with no payment" : (payee.account ?? "No bank details")}
      {payee.bank_changed_at && <Badge tone="warn">Changed on {dayOf(payee.bank_changed_at)}</Badge>}
      {payee.bank_outdated && <Badge tone="bad">Changed after this run was made</Badge>}
    </span>
  );
}

export function BookedNote({ run: { booked, booked_cents: total, currency } }: { run: RunPreview }) {
  if (booked.length === 0) return null;
  return (
    <Notice tone="neutral">
      This run books {counted(booked.length, "expense")} that the company paid,{" "}
      <Money amount={total} currency={currency} className="font-medium text-ink" /> in all. That is in the ledger files,
      and nobody is paid for it.
    </Notice>
  );
}

/** Those who need a second look come first. */
export function PayeeTable({ run }: { run: RunPreview }) {
  const urgency = (payee: Payee) => (needsLook(payee) ? 0 : payee.account ? 2 : 1);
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
              <Account payee={payee} />
            </th>
            <td className="text-right tabular-nums max-sm:hidden">{payee.receipt_ids.length}</td>
            <td className="text-right">
              <Money amount={payee.total_cents} currency={run.currency} />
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
