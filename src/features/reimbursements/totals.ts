import type { ReportRow } from "@/domain/reports/report";
import { STATUS_WORDS, type Status } from "@/domain/approvals/status";

/** Paid expenses are approved ones too, and are shown apart since they are no longer owed. */
export type Stage = Status | "paid";
export type StagedRow = Omit<ReportRow, "status"> & { status: Stage };

export const STAGE_WORDS: Record<Stage, string> = { ...STATUS_WORDS, approved: "Owed", paid: "Paid" };

export const staged = (unpaid: ReportRow[], paid: ReportRow[]): StagedRow[] => [
  ...unpaid,
  ...paid.map((row) => ({ ...row, status: "paid" as const })),
];

export interface Total {
  key: string;
  employeeId: string;
  name: string;
  currency: string;
  count: number;
  amount: number;
  byStatus: Partial<Record<Stage, number>>;
}

function sumBy(rows: StagedRow[], keyOf: (row: StagedRow) => string): Total[] {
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

export const byPerson = (rows: StagedRow[]) =>
  sumBy(rows, (row) => row.employee_id).sort((a, b) => compare(a.name, b.name));

export const byCurrency = (rows: StagedRow[]) => sumBy(rows, () => "").sort((a, b) => b.count - a.count);
