import type { CategoryTotal } from "@/domain/reports/report";
import { capitalized } from "@/domain/text/text";
import { Money } from "@/ui/money";

interface Props {
  totals: CategoryTotal[];
  currencies: string[];
  onPick: (category: string) => void;
}

/** Bars, one group and one scale for each currency. */
export function CategoryChart({ totals, currencies, onPick }: Props) {
  return (
    <div className="divide-y">
      {currencies.map((currency) => {
        const bars = totals.filter((total) => total.currency === currency);
        if (bars.length === 0) return null;
        const largest = Math.max(1, ...bars.map((bar) => bar.amount_cents));
        return (
          <ul key={currency} aria-label={`By category, in ${currency}`} className="p-2">
            {bars.map(({ category, amount_cents: amount }) => (
              <li key={category}>
                <button
                  type="button"
                  title="Show only this category"
                  onClick={() => onPick(category)}
                  className="block w-full space-y-1 rounded-lg p-2 hover:bg-page"
                >
                  <span className="flex justify-between gap-2">
                    <span className="truncate">{capitalized(category)}</span>
                    <Money amount={amount} currency={currency} />
                  </span>
                  <span
                    className="block h-2 min-w-0.5 rounded-sm bg-accent"
                    style={{ width: `${(100 * amount) / largest}%` }}
                  />
                </button>
              </li>
            ))}
          </ul>
        );
      })}
    </div>
  );
}
