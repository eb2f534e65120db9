import type { Filter } from "@/domain/expenses/filters";
import { matchesLine, totalOf } from "@/domain/expenses/lines";
import { Tally } from "@/domain/reports/report";
import type { ExportedExpense } from "../expenses/list";
import { money } from "./csv";
import { EXPENSE_COLUMNS } from "./expense-columns";
import { xlsxChunks, type SheetCell } from "./xlsx";

const LINE_COLUMNS = {
  id: 12,
  employee_id: 15,
  expense_date: 15,
  merchant: 30,
  category: 12,
  project: 18,
  amount: 14,
  tax: 12,
  currency: 11,
  personal: 11,
  paid_by: 11,
  status: 16,
};

export function monthWorkbook(expenses: AsyncIterable<ExportedExpense>, filter: Filter): AsyncIterable<Uint8Array> {
  const columns = Object.values(EXPENSE_COLUMNS);
  const tally = new Tally();
  const lines: SheetCell[][] = [];
  async function* rows() {
    for await (const expense of expenses) {
      const { id, employee_id, expense_date: day, merchant, currency, paid_by, status } = expense;
      const matching = expense.split.filter((line) => matchesLine(line, filter));
      tally.add(expense, totalOf(matching));
      for (const { category, project, amount, tax, personal } of matching)
        lines.push([
          id,
          employee_id,
          day && { day },
          merchant,
          category,
          project,
          money(amount, currency),
          money(tax, currency),
          currency,
          personal ? "yes" : "no",
          paid_by,
          status,
        ]);
      yield columns.map(([, cell]) => cell(expense));
    }
  }
  function* totals() {
    for (const row of tally.rows())
      yield [row.employee_id, row.name, row.currency, row.status, row.count, money(row.amount_cents, row.currency)];
  }
  return xlsxChunks([
    { name: "Receipts", headers: Object.keys(EXPENSE_COLUMNS), widths: columns.map(([width]) => width), rows: rows() },
    {
      name: "Totals",
      headers: ["employee_id", "name", "currency", "status", "count", "amount"],
      widths: [15, 24, 11, 16, 9, 16],
      rows: totals(),
    },
    { name: "Lines", headers: Object.keys(LINE_COLUMNS), widths: Object.values(LINE_COLUMNS), rows: lines },
  ]);
}
