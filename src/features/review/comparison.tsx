import { useQuery } from "@tanstack/react-query";
import { Document } from "@/components/document";
import { Facts } from "@/components/facts";
import { Failure } from "@/components/failure";
import { useTRPC } from "@/client/trpc";
import type { Expense } from "@/domain/expenses/expense";
import { Dialog } from "@/ui/dialog";
import { formatInstant } from "@/ui/locale";
import { Loading } from "@/ui/notice";

function Side({ title, expense }: { title: string; expense: Expense }) {
  return (
    <section aria-label={title} className="min-w-0 space-y-2">
      <h3 className="truncate font-semibold">
        {title}: {expense.merchant}
      </h3>
      <Document expense={expense} className="h-[48dvh] rounded-lg" />
      <Facts expense={expense} />
      <p className="text-xs text-muted">Uploaded {formatInstant(expense.created_at)}</p>
    </section>
  );
}

export function Comparison({ expense, otherId, onClose }: { expense: Expense; otherId: string; onClose: () => void }) {
  const other = useQuery(useTRPC().receipts.get.queryOptions({ id: otherId }));
  return (
    <Dialog size="large" title="Are these the same expense?" onClose={onClose}>
      <div className="grid gap-5 sm:grid-cols-2">
        <Side title="This one" expense={expense} />
        <div className="min-w-0">
          {other.data && <Side title="The other" expense={other.data} />}
          {other.isPending && <Loading />}
          <Failure error={other.error} onRetry={other.refetch} />
        </div>
      </div>
    </Dialog>
  );
}
