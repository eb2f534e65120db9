import { z } from "zod";
import type { Expense } from "../expenses/expense";
import { STATUSES } from "../approvals/status";

export const MONTH_FORMATS = ["csv", "xlsx", "pdf", "zip"] as const;
export type MonthFormat = (typeof MONTH_FORMATS)[number];

export const reportSchema = z.object({
  month: z.string(),
  rows: z.array(
    z.object({
      employee_id: z.string(),
      name: z.string(),
      currency: z.string(),
      status: z.enum(STATUSES),
      count: z.int(),
      amount_cents: z.int(),
    }),
  ),
});
export type Report = z.infer<typeof reportSchema>;
export type ReportRow = Report["rows"][number];

export interface CategoryTotal {
  category: string;
  currency: string;
  count: number;
  amount_cents: number;
}

/** Sums the report's rows from the same expenses that an exported file lists. */
export class Tally {
  private readonly sums = new Map<string, ReportRow[]>();

  /** Starts a new row when a sum would exceed the safe integer range. */
  add({ employee_id, employee_name: name, currency, status }: Expense, amount: number): void {
    const key = [employee_id.toLowerCase(), currency, status].join("\n");
    const rows = this.sums.get(key) ?? [];
    const last = rows.at(-1);
    if (last && Number.isSafeInteger(last.amount_cents + amount)) {
      last.count++;
      last.amount_cents += amount;
    } else this.sums.set(key, [...rows, { employee_id, name, currency, status, count: 1, amount_cents: amount }]);
  }

  rows(): ReportRow[] {
    return [...this.sums].sort(([a], [b]) => (a < b ? -1 : 1)).flatMap(([, rows]) => rows);
  }
}
