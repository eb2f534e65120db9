import { useQuery } from "@tanstack/react-query";
import { Banknote } from "lucide-react";
import { Failure } from "@/components/failure";
import { useTRPC } from "@/client/trpc";
import { formatMonth } from "@/domain/dates/calendar";
import type { PayRun } from "@/domain/pay-runs/pay-run";
import { counted } from "@/domain/text/text";
import { Badge } from "@/ui/badge";
import { useDayOf } from "@/ui/locale";
import { Money } from "@/ui/money";
import { Empty, Loading } from "@/ui/notice";
import { Section } from "@/ui/page";

export function RunBadge({ run: { status, paid_at: paidAt } }: { run: Pick<PayRun, "status" | "paid_at"> }) {
  const dayOf = useDayOf();
  if (paidAt) return <Badge tone="good">Paid on {dayOf(paidAt)}</Badge>;
  return status === "open" ? <Badge tone="warn">Open</Badge> : <Badge tone="neutral">Cancelled</Badge>;
}

export function RunList({ onOpen }: { onOpen: (id: string) => void }) {
  const { data: runs, error, refetch } = useQuery(useTRPC().payRuns.list.queryOptions(undefined, { staleTime: 0 }));
  if (!runs) return error ? <Failure error={error} onRetry={refetch} /> : <Loading />;
  return (
    <Section title="Pay runs" className="overflow-hidden">
      {runs.length === 0 && (
        <Empty icon={Banknote} title="No pay run yet">
          Pick a month and preview its run. Nothing is fixed until you make it.
        </Empty>
      )}
      <ul className="divide-y">
        {runs.map((run) => (
          <li key={run.id}>
            <button
              type="button"
              onClick={() => onOpen(run.id)}
              className="grid w-full grid-cols-[1fr_auto] gap-x-3 gap-y-0.5 px-4 py-2.5 text-left -outline-offset-2 hover:bg-page"
            >
              <span className="font-medium">{formatMonth(run.month)}</span>
              <Money amount={run.total_cents} currency={run.currency} className="text-right font-medium" />
              <span className="text-xs/5 text-muted">
                <span className="max-sm:hidden">{run.reference} · </span>
                {counted(run.receipt_count, "expense")}
              </span>
              <span className="text-right">
                <RunBadge run={run} />
              </span>
            </button>
          </li>
        ))}
      </ul>
    </Section>
  );
}
