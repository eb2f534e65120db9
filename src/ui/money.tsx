import { clsx } from "clsx";
import { formatAmount } from "@/domain/money/money";
import { useLocale } from "./locale";

export function Money({
  amount,
  currency,
  className,
}: {
  amount: number | null;
  currency: string;
  className?: string;
}) {
  const locale = useLocale();
  if (amount === null) return <span className="text-muted">No amount</span>;
  return (
    <span className={clsx("whitespace-nowrap tabular-nums", className)}>
      {formatAmount(amount, currency, locale)} <span className="text-xs font-normal text-muted">{currency}</span>
    </span>
  );
}
