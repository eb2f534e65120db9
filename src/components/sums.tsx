import { workingsOf } from "@/domain/allowances/workings";
import type { Expense } from "@/domain/expenses/expense";
import { isPlain } from "@/domain/expenses/lines";
import { formatAmount } from "@/domain/money/money";
import { capitalized } from "@/domain/text/text";
import { useLocale } from "@/ui/locale";
import { Money } from "@/ui/money";

interface Row {
  what: string;
  how: string;
  amount: number | null;
}

function SumTable({
  label,
  rows,
  total,
  currency,
}: {
  label: string;
  rows: Row[];
  total: [string, number | null];
  currency: string;
}) {
  return (
    <table aria-label={label} className="w-full">
      <tbody>
        {rows.map(({ what, how, amount }, place) => (
          <tr key={place} className="border-b align-top *:py-1.5">
            <th scope="row" className="text-left font-normal wrap-anywhere">
              {what}
              <span className="block text-xs text-muted empty:hidden">{how}</span>
            </th>
            <td className="pl-3 text-right">{amount !== null && <Money amount={amount} currency={currency} />}</td>
          </tr>
        ))}
      </tbody>
      <tfoot>
        <tr className="font-semibold *:pt-1.5">
          <th scope="row" className="text-left font-semibold">
            {total[0]}
          </th>
          <td className="pl-3 text-right">
            <Money amount={total[1]} currency={currency} />
          </td>
        </tr>
      </tfoot>
    </table>
  );
}

/** Shows how a mileage or per diem amount was calculated. */
export function Workings({ expense }: { expense: Expense }) {
  const rows = workingsOf(expense, useLocale());
  if (rows.length === 0) return null;
  return (
    <SumTable
      label="How it is worked out"
      rows={rows}
      total={["Total", expense.amount_cents]}
      currency={expense.currency}
    />
  );
}

export function Lines({ expense }: { expense: Expense }) {
  const locale = useLocale();
  const { lines, currency, owed_cents: owed } = expense;
  if (isPlain(lines)) return null;
  const rows = lines.map(({ category, project, tax_cents: tax, amount_cents: amount, personal }) => ({
    what: personal ? "Personal" : capitalized(category),
    how: [!personal && project, tax !== null && `Tax ${formatAmount(tax, currency, locale)}`]
      .filter(Boolean)
      .join(" · "),
    amount,
  }));
  const total: [string, number] =
    owed !== null && owed < 0 ? ["The employee owes", -owed] : ["Owed to the employee", owed ?? 0];
  return <SumTable label="Lines" rows={rows} total={total} currency={currency} />;
}
