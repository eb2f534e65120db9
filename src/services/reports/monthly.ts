import type { Actor } from "@/domain/people/actor";
import type { MonthFilter } from "@/domain/expenses/filters";
import type { CategoryTotal, Report } from "@/domain/reports/report";
import type { Status } from "@/domain/approvals/status";
import { read } from "@/infra/db/client";
import { totalsByCategoryQuery, totalsByPersonQuery, type Sums } from "@/infra/db/report-queries";
import { rowsOf } from "@/infra/db/sql";

const LARGEST = BigInt(Number.MAX_SAFE_INTEGER);

/** A sum too large for an exact JSON number is split over extra rows, each with a count of zero. */
function exactParts({ amount, count }: Omit<Sums, "currency">): { count: number; amount_cents: number }[] {
  const total = BigInt(amount);
  const part = total > LARGEST ? LARGEST : total < -LARGEST ? -LARGEST : total;
  const rest = part === total ? [] : exactParts({ amount: String(total - part), count: 0 });
  return [{ count, amount_cents: Number(part) }, ...rest];
}

export async function monthlyReport(actor: Actor, filter: MonthFilter): Promise<Report> {
  type Row = Sums & { employeeId: string; name: string; status: Status };
  const rows = await rowsOf<Row>(read(), totalsByPersonQuery(actor, filter));
  return {
    month: filter.month,
    rows: rows.flatMap((row) =>
      exactParts(row).map((sums) => ({
        employee_id: row.employeeId,
        name: row.name,
        currency: row.currency,
        status: row.status,
        ...sums,
      })),
    ),
  };
}

export async function categoryTotals(actor: Actor, filter: MonthFilter): Promise<CategoryTotal[]> {
  const rows = await rowsOf<Sums & { category: string }>(read(), totalsByCategoryQuery(actor, filter));
  return rows.flatMap(({ category, currency, ...row }) =>
    exactParts(row).map((sums) => ({ category, currency, ...sums })),
  );
}
