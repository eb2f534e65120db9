import type { Expense } from "@/domain/expenses/expense";
import { Tally } from "@/domain/reports/report";
import { EXPENSE_COLUMNS, money } from "./expense-columns";
import { xlsxChunks } from "./xlsx";

export function monthWorkbook(expenses: AsyncIterable<Expense>): AsyncIterable<Uint8Array> {
  const columns = Object.values(EXPENSE_COLUMNS);
  const tally = new Tally();
  async function* lines() {
    for await (const expense of expenses) {
      tally.add(expense);
      yield columns.map(([, cell]) => cell(expense));
    }
  }
  function* totals() {
    for (const row of tally.rows())
      yield [row.employee_id, row.name, row.currency, row.status, row.count, money(row.amount_cents, row.currency)];
  }
  return xlsxChunks([
    { name: "Receipts", headers: Object.keys(EXPENSE_COLUMNS), widths: columns.map(([width]) => width), rows: lines() },
    {
      name: "Totals",
      headers: ["employee_id", "name", "currency", "status", "count", "amount"],
      widths: [15, 24, 11, 16, 9, 16],
      rows: totals(),
    },
  ]);
}
