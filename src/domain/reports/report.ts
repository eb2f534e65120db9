import { z } from "zod";
import { exactNumber } from "../money/money";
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

/** The report's rows, summed from the very expenses that a file lists. */
export class Tally {
  private readonly sums = new Map<string, ReportRow>();

  add({ employee_id, employee_name: name, currency, status }: Expense, amount: number): void {
    const key = [employee_id.toLowerCase(), currency, status].join("\n");
    const row = this.sums.get(key) ?? { employee_id, name, currency, status, count: 0, amount_cents: 0 };
    this.sums.set(key, { ...row, count: row.count + 1, amount_cents: exactNumber(row.amount_cents + amount) });
  }

  rows(): ReportRow[] {
    return [...this.sums].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, row]) => row);
  }
}
