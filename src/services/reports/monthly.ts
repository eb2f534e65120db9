import type { Actor } from "@/domain/people/actor";
import type { MonthFilter } from "@/domain/expenses/filters";
import type { CategoryTotal, Report } from "@/domain/reports/report";
import type { Status } from "@/domain/approvals/status";
import { read } from "@/infra/db/client";
import { totalsByCategoryQuery, totalsByPersonQuery, type Sums } from "@/infra/db/report-queries";
import { rowsOf } from "@/infra/db/sql";

export async function monthlyReport(actor: Actor, filter: MonthFilter): Promise<Report> {
  type Row = Sums & { employeeId: string; name: string; status: Status };
  const rows = await rowsOf<Row>(read(), totalsByPersonQuery(actor, filter));
  return {
    month: filter.month,
    rows: rows.map((row) => ({
      employee_id: row.employeeId,
      name: row.name,
      currency: row.currency,
      status: row.status,
      count: row.count,
      amount_cents: row.amount,
    })),
  };
}

export async function categoryTotals(actor: Actor, filter: MonthFilter): Promise<CategoryTotal[]> {
  const rows = await rowsOf<Sums & { category: string }>(read(), totalsByCategoryQuery(actor, filter));
  return rows.map(({ category, currency, count, amount }) => ({
    category,
    currency,
    count,
    amount_cents: amount,
  }));
}
