import { useQuery } from "@tanstack/react-query";
import { useTRPC } from "@/client/trpc";
import { useViewer } from "@/client/viewer";
import { AdjustmentList } from "@/components/adjustment-list";
import { Money } from "@/ui/money";

/** Shows only where the expenses below do not explain what the viewer is paid. */
export function OwnBalance() {
  const trpc = useTRPC();
  const employee_id = useViewer().employeeId ?? "";
  const { data: [balance] = [] } = useQuery(trpc.balances.list.queryOptions({ employee_id }));
  const { data: all = [] } = useQuery(trpc.balances.adjustments.queryOptions({ employee_id }));
  const adjustments = all.filter(({ state }) => state !== "settled" && state !== "cancelled");
  if (!balance || (balance.to_pay_cents >= 0 && adjustments.length === 0)) return null;
  const owes = balance.to_pay_cents < 0;
  return (
    <section aria-label="Your balance" className="card px-3 py-2.5 sm:px-4">
      <p className="flex justify-between gap-3 font-semibold">
        {owes ? "You owe" : "You are owed"}
        <Money
          amount={owes ? -balance.to_pay_cents : balance.to_pay_cents + balance.in_run_cents}
          currency={balance.currency}
        />
      </p>
      {owes && <p className="text-xs text-muted">Your next expenses are set against this.</p>}
      <AdjustmentList adjustments={adjustments} />
    </section>
  );
}
