import { clsx } from "clsx";
import type { Outputs } from "@/client/trpc";
import { formatMonth } from "@/domain/dates/calendar";
import { formatMoney, toDecimal } from "@/domain/money/money";
import { counted } from "@/domain/text/text";
import { useLocale } from "@/ui/locale";

interface Props {
  trend: Outputs["reports"]["trend"];
  onPick: (month: string) => void;
}

/** One bar for each month, ending with the selected month. */
export function TrendChart({ trend: { months, currency }, onPick }: Props) {
  const locale = useLocale();
  const short = new Intl.NumberFormat(locale, {
    notation: "compact",
    maximumSignificantDigits: 3,
    numberingSystem: "latn",
  });
  const largest = Math.max(1, ...months.map(({ amount_cents }) => amount_cents));
  return (
    <>
      <ol aria-label="Spending by month" className="grid grid-cols-12 px-1 py-3 sm:px-3">
        {months.map(({ month, amount_cents: amount, without_rate: missing }, place) => {
          const label = `${formatMonth(month)}: ${formatMoney(amount, currency, locale)}${missing ? `, and ${counted(missing, "expense")} with no rate` : ""}`;
          const isChosen = place === months.length - 1;
          return (
            <li key={month} className="min-w-0">
              <button
                type="button"
                aria-label={label}
                title={label}
                onClick={() => onPick(month)}
                className="flex h-40 w-full flex-col items-center justify-end gap-1 rounded-md text-[11px] text-muted hover:bg-page"
              >
                <span className={clsx("whitespace-nowrap tabular-nums", amount !== largest && "max-sm:invisible")}>
                  {amount !== 0 && short.format(Number(toDecimal(amount, currency)))}
                </span>
                <span
                  className={clsx("min-h-0.5 w-3/5 max-w-10 rounded-t-sm", isChosen ? "bg-accent" : "bg-accent/40")}
                  style={{ height: `${(70 * Math.max(0, amount)) / largest}%` }}
                />
                <span className={clsx(isChosen && "font-semibold text-ink", missing > 0 && "text-warn")}>
                  {formatMonth(month).slice(0, 1)}
                  <span className="max-sm:hidden">{formatMonth(month).slice(1, 3)}</span>
                  {missing > 0 && "*"}
                </span>
              </button>
            </li>
          );
        })}
      </ol>
      {months.some(({ without_rate }) => without_rate > 0) && (
        <p className="border-t px-4 py-2.5 text-xs text-warn">* Expenses that have no rate are left out.</p>
      )}
    </>
  );
}
