import { ADJUSTMENT_WORDS } from "@/domain/balances/adjustment";
import { blankClaim } from "@/domain/expenses/claim";
import type { ClaimField } from "@/domain/expenses/fields";
import { splitLines, personalLines, taxOf, totalOf } from "@/domain/expenses/lines";
import { transferId, type Order, type Transfer } from "@/domain/pay-runs/bank-file";
import type { BankDetails } from "@/domain/people/bank-details";
import type { StoredAdjustmentLine } from "@/infra/db/adjustment-queries";
import type { RunExpense } from "@/infra/db/run-export-queries";
import { csvChunks, money, type Columns } from "../reports/csv";
import { linesInWords } from "../reports/expense-columns";
import { eachBooking, eachPayee } from "./contents";

type Row = RunExpense & Pick<Transfer, "employeeId" | "name">;

/** An adjustment has a row like an expense's, with its own id and kind and with no date. */
const asExpense = ({ id, kind, amount, note, isRepeat }: StoredAdjustmentLine, { currency }: Order): RunExpense => ({
  ...blankClaim(currency),
  ...{ seq: 0, isSplit: false, receiptId: id, kind, merchant: ADJUSTMENT_WORDS[kind], category: "", description: note },
  ...{ amount, owed: amount, booked: null, rate: "1", rateDate: "", returnedFrom: isRepeat ? 0 : null },
});

async function* rowsOf(order: Order): AsyncIterable<Row> {
  for await (const [{ employeeId, name }, expenses, adjustments] of eachPayee(order))
    for (const expense of [...expenses, ...adjustments.map((line) => asExpense(line, order))])
      yield Object.assign(expense, { employeeId, name });
  for await (const expense of eachBooking(order)) if (expense.owed === null) yield expense;
}

/** One row for each expense. `amount` adds up to what the run pays, and `booked` to what it books. */
export function runCsv(order: Order) {
  const { id, currency } = order;
  // `tax` is exported as `original_tax`, and `refund` as the sign of `original_amount`.
  const columns: Columns<Row> & Record<Exclude<ClaimField, "tax" | "refund">, Columns<Row>[string]> = {
    pay_run_id: () => id,
    employee_id: (row) => row.employeeId,
    name: (row) => row.name,
    receipt_id: (row) => row.receiptId,
    expense_date: (row) => row.expenseDate,
    merchant: (row) => row.merchant,
    category: (row) => row.category,
    description: (row) => row.description,
    original_amount: (row) => money(row.amount, row.currency),
    original_currency: (row) => row.currency,
    rate: (row) => row.rate,
    rate_date: (row) => row.rateDate,
    amount: (row) => money(row.owed ?? 0, currency),
    currency: () => currency,
    amount_cents: (row) => row.owed ?? 0,
    kind: (row) => row.kind,
    paid_by: (row) => row.paidBy,
    booked: (row) => money(row.booked, currency),
    charged: (row) => money(row.charged, currency),
    original_tax: (row) => money(taxOf(row), row.currency),
    original_personal: (row) => money(totalOf(personalLines(row.lines)) || null, row.currency),
    project: (row) => row.project,
    trip: (row) => row.trip,
    lines: (row) => linesInWords(splitLines(row), row.currency),
    paid_again: (row) => ((row.returnedFrom ?? order.seq) < order.seq ? "yes" : null),
  };
  return csvChunks(columns, rowsOf(order));
}

/** For a bank or payroll system that accepts neither SEPA nor NACHA files. */
export function payeesCsv({ reference, currency, transfers }: Order) {
  const bank = (
    ["iban", "bic", "routing_number", "account_number", "account_type", "account_holder"] as (keyof BankDetails)[]
  ).map((name) => [name, (payee: Transfer) => payee[name]] as const);
  const columns: Columns<Transfer> = {
    employee_id: (payee) => payee.employeeId,
    name: (payee) => payee.name,
    amount: (payee) => money(payee.amount, currency),
    currency: () => currency,
    reference: (payee) => transferId(reference, payee.number),
    ...Object.fromEntries(bank),
  };
  return csvChunks(columns, transfers);
}
