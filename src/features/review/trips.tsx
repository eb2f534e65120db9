import type { Expense } from "@/domain/expenses/expense";
import { groupBy } from "@/domain/lists/group-by";
import { sum } from "@/domain/money/arithmetic";
import { counted } from "@/domain/text/text";
import { Button } from "@/ui/button";
import { Money } from "@/ui/money";

/** Groups the rows by employee and trip. Each group takes the position of its first expense. */
export const byTrip = (rows: Expense[]) => [
  ...groupBy(rows, ({ id, trip, employee_id }) => (trip ? `${employee_id} ${trip.toLowerCase()}` : id)).values(),
];

interface Props {
  expenses: Expense[];
  /** The queue has unloaded pages, which may contain more of this trip. */
  mayGoOn: boolean;
  onSelect: () => void;
}

export function TripHeading({ expenses, mayGoOn, onSelect }: Props) {
  const { trip, employee_name: name } = expenses[0] ?? {};
  return (
    <div className="flex items-center gap-2 border-b bg-page py-1.5 pr-1.5 pl-3">
      <p className="min-w-0 grow text-xs text-muted">
        <span className="block truncate text-sm font-medium text-ink">{trip}</span>
        {name} · {mayGoOn && "at least "}
        {counted(expenses.length, "expense")}
      </p>
      <p className="grid text-right font-medium">
        {[...groupBy(expenses, ({ currency }) => currency)].map(([currency, some]) => (
          <Money key={currency} currency={currency} amount={sum(some.map(({ amount_cents }) => amount_cents ?? 0))} />
        ))}
      </p>
      <Button tone="quiet" className="px-2!" aria-label={`Select the trip ${trip}`} onClick={onSelect}>
        Select
      </Button>
    </div>
  );
}
