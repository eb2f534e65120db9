import { TriangleAlert } from "lucide-react";
import { useState } from "react";
import { useViewer } from "@/client/viewer";
import { formatDay } from "@/domain/dates/calendar";
import { groupBy } from "@/domain/lists/group-by";
import type { RunContents } from "@/domain/pay-runs/pay-run";
import type { Warning } from "@/domain/pay-runs/warnings";
import { can } from "@/domain/people/permissions";
import { counted } from "@/domain/text/text";
import { Button } from "@/ui/button";

const PEOPLE_AT_ONCE = 20;
const MAX_LINKS = 5;

/** Opens in a new tab, so that the pay run preview keeps its state. */
const NewTabLink = ({ href, children }: { href: string; children: string }) => (
  <a href={href} target="_blank" className="mr-2 font-medium whitespace-nowrap underline">
    {children}
  </a>
);

/** One row for warnings that share a message, with links to their expenses. */
function WarningRow({ warnings }: { warnings: Warning[] }) {
  const [first] = warnings;
  if (!first) return null;
  const ids = warnings.flatMap(({ receipt_id }) => receipt_id ?? []);
  return (
    <li className="wrap-anywhere">
      {first.message}{" "}
      {ids.slice(0, MAX_LINKS).map((id, place) => (
        <NewTabLink key={id} href={`/review?status=all&id=${id}`}>
          {ids.length > 1 ? `Expense ${place + 1}` : "The expense"}
        </NewTabLink>
      ))}
      {ids.length > MAX_LINKS && `and ${ids.length - MAX_LINKS} more. `}
      {first.run_id && <NewTabLink href={`/reimbursements?view=runs&run=${first.run_id}`}>That run</NewTabLink>}
      {first.kind.endsWith("_rate") && <NewTabLink href="/reimbursements?view=rates">Rates</NewTabLink>}
      {ids.length === 0 && <PersonLink employeeId={first.employee_id} />}
    </li>
  );
}

/** Links to the person's audit log, or to their expenses if the viewer may not see the log. */
function PersonLink({ employeeId }: { employeeId: string }) {
  const id = encodeURIComponent(employeeId);
  return can(useViewer(), "see:audit_log") ? (
    <NewTabLink href={`/admin?tab=audit&subject=person&subject_id=${id}`}>Their history</NewTabLink>
  ) : (
    <NewTabLink href={`/review?status=all&employee_id=${id}`}>Their expenses</NewTabLink>
  );
}

interface Props {
  run: RunContents;
  /** If given, these are shown instead of the warnings that the run was planned with. */
  late?: Warning[];
  onLeaveOut?: (employeeId: string) => void;
}

export function RunWarnings({ run, late, onLeaveOut }: Props) {
  const all = late ?? run.warnings;
  const [count, setCount] = useState(PEOPLE_AT_ONCE);
  if (all.length === 0) return null;
  const names = new Map([...run.payees, ...run.booked].map(({ employee_id, name }) => [employee_id, name]));
  const people = [...groupBy(all, ({ employee_id }) => employee_id)];
  return (
    <section
      aria-label={late ? "New since this run was made" : "Warnings"}
      className="divide-y divide-warn/20 rounded-lg bg-warn-soft text-warn *:px-3 *:py-2"
    >
      <h3 className="flex items-center gap-2 font-semibold">
        <TriangleAlert className="size-4" />{" "}
        {late ? `${counted(all.length, "new warning")} since this run was made` : counted(all.length, "warning")}
      </h3>
      {people.slice(0, count).map(([id, warnings]) => (
        <div key={id} className="space-y-1">
          <div className="flex items-center justify-between gap-3">
            <p className="font-medium wrap-anywhere text-ink">
              {names.get(id)} <span className="text-xs font-normal">{id}</span>
            </p>
            {onLeaveOut && (
              <Button aria-label={`Leave out ${id}`} onClick={() => onLeaveOut(id)}>
                Leave out
              </Button>
            )}
          </div>
          <ul className="list-disc space-y-1 pl-4">
            {[...groupBy(warnings, ({ message }) => message)].map(([message, alike]) => (
              <WarningRow key={message} warnings={alike} />
            ))}
          </ul>
        </div>
      ))}
      {people.length > count && (
        <div>
          <Button onClick={() => setCount(count * 2)}>Show more ({people.length - count} left)</Button>
        </div>
      )}
    </section>
  );
}

export function RunRates({ run: { rates, currency: home } }: { run: RunContents }) {
  if (rates.length === 0) return null;
  return (
    <details open={rates.length <= MAX_LINKS} className="text-xs text-muted">
      <summary className="cursor-pointer py-1 font-medium">{counted(rates.length, "rate")} used</summary>
      <ul className="tabular-nums sm:columns-2">
        {rates.map(({ currency, date, rate }) => (
          <li key={currency + date + rate}>
            {formatDay(date)}: 1 {currency} = {rate} {home}
          </li>
        ))}
      </ul>
    </details>
  );
}
