import type { Spending } from "@/domain/reports/overview";
import { Money } from "@/ui/money";

interface Props {
  label: string;
  totals: Spending;
  currency: string;
  wording: (name: string) => string;
  onPick: (name: string) => void;
}

export function SpendingBars({ label, totals, currency, wording, onPick }: Props) {
  const largest = Math.max(1, ...totals.map(({ amount_cents }) => amount_cents));
  if (totals.length === 0) return <p className="p-4 text-muted">Nothing was spent.</p>;
  return (
    <ul aria-label={label} className="p-2">
      {totals.map(({ name, amount_cents: amount }) => (
        <li key={name}>
          <button
            type="button"
            title={name && "Show only this"}
            disabled={!name}
            onClick={() => onPick(name)}
            className="block w-full space-y-1 rounded-lg p-2 enabled:hover:bg-page"
          >
            <span className="flex justify-between gap-2">
              <span className="truncate">{wording(name)}</span>
              <Money amount={amount} currency={currency} />
            </span>
            <span
              className="block h-2 min-w-0.5 rounded-sm bg-accent"
              style={{ width: `${(100 * Math.max(0, amount)) / largest}%` }}
            />
          </button>
        </li>
      ))}
    </ul>
  );
}
