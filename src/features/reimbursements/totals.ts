import type { ReportRow } from "@/domain/report";
import type { Status } from "@/domain/status";

export interface Total {
  key: string;
  employeeId: string;
  name: string;
  currency: string;
  count: number;
  amount: number;
  byStatus: Partial<Record<Status, number>>;
}

function sumBy(rows: ReportRow[], keyOf: (row: ReportRow) => string): Total[] {
  const totals = new Map<string, Total>();
  for (const row of rows) {
    // The currency is in every key, so two are never added together.
    const key = `${row.currency} ${keyOf(row)}`;
    const total = totals.get(key) ?? {
      key,
      employeeId: row.employee_id,
      name: row.name,
      currency: row.currency,
      count: 0,
      amount: 0,
      byStatus: {},
    };
    total.count += row.count;
    total.amount += row.amount_cents;
    total.byStatus[row.status] = (total.byStatus[row.status] ?? 0) + row.amount_cents;
    totals.set(key, total);
  }
  return [...totals.values()];
}

const { compare } = new Intl.Collator("en", { numeric: true });

export const byPerson = (rows: ReportRow[]) =>
  sumBy(rows, (row) => row.employee_id).sort((a, b) => compare(a.name, b.name));

export const byCurrency = (rows: ReportRow[]) => sumBy(rows, () => "").sort((a, b) => b.count - a.count);
