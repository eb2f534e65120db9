import type { BankDetails } from "@/domain/people/bank-details";
import { entryFor, type Company } from "@/domain/company/company";
import { toDecimal } from "@/domain/money/money";
import { transferId, type Order, type Transfer } from "@/domain/pay-runs/bank-file";
import { capitalized } from "@/domain/text/text";
import type { ExportedLine } from "@/infra/db/pay-run-queries";
import { csvChunks, type Columns } from "../reports/csv";

export interface Line extends ExportedLine {
  payee: Transfer;
  isPayeesLast: boolean;
}

type Lines = AsyncIterable<Line>;

/** Ledgers take a byte-order mark for part of the first header. */
const FOR_LEDGERS = { hasMark: false };

export const runCsv = ({ id, currency }: Order, lines: Lines) =>
  csvChunks<Line>(
    {
      pay_run_id: () => id,
      employee_id: ({ payee }) => payee.employeeId,
      name: ({ payee }) => payee.name,
      receipt_id: (line) => line.receiptId,
      expense_date: (line) => line.expenseDate,
      merchant: (line) => line.merchant,
      category: (line) => line.category,
      description: (line) => line.description,
      original_amount: (line) => toDecimal(line.claimed, line.currency),
      original_currency: (line) => line.currency,
      rate: (line) => line.rate,
      rate_date: (line) => line.rateDate,
      amount: (line) => toDecimal(line.amount, currency),
      currency: () => currency,
      amount_cents: (line) => line.amount,
    },
    lines,
  );

/** For a bank or a payroll that takes neither bank file. */
export function payeesCsv({ reference, currency, transfers }: Order) {
  const bank = (["iban", "bic", "routing_number", "account_number", "account_type"] as (keyof BankDetails)[]).map(
    (name) => [name, (payee: Transfer) => payee[name]] as const,
  );
  const columns: Columns<Transfer> = {
    employee_id: (payee) => payee.employeeId,
    name: (payee) => payee.name,
    amount: (payee) => toDecimal(payee.amount, currency),
    currency: () => currency,
    reference: (payee) => transferId(reference, payee.number),
    ...Object.fromEntries(bank),
  };
  return csvChunks(columns, transfers);
}

function ledgerWords(order: Order, company: Company) {
  const namesakes = new Map<string, number>();
  for (const { name } of order.transfers)
    namesakes.set(name.toLowerCase(), (namesakes.get(name.toLowerCase()) ?? 0) + 1);
  return {
    number: ({ payee }: Line) => `${order.reference}-${payee.number}`,
    /** Ledgers know people by name alone. */
    name: ({ payee: { name, employeeId } }: Line) =>
      namesakes.get(name.toLowerCase()) === 1 ? name : `${name} (${employeeId})`,
    account: ({ category }: Line) => entryFor(company.accounts, category) ?? capitalized(category),
    date: (day: string) =>
      company.ledger_dates.replace("YYYY", day.slice(0, 4)).replace("MM", day.slice(5, 7)).replace("DD", day.slice(8)),
    description: (line: Line) => {
      const claimed =
        line.currency === order.currency ? "" : ` (${toDecimal(line.claimed, line.currency)} ${line.currency})`;
      return `${line.expenseDate} ${line.merchant}${claimed}${line.description && `: ${line.description.replace(/\s+/g, " ")}`}`;
    },
  };
}

/** One bill for each payee, with a line for each expense. */
export function xeroCsv(order: Order, lines: Lines, company: Company, bookedOn: string) {
  const words = ledgerWords(order, company);
  const columns: Columns<Line> = {
    "*ContactName": words.name,
    "*InvoiceNumber": words.number,
    "*InvoiceDate": () => words.date(bookedOn),
    "*DueDate": () => words.date(order.date),
    Description: words.description,
    "*Quantity": () => 1,
    "*UnitAmount": (line) => toDecimal(line.amount, order.currency),
    "*AccountCode": words.account,
    "*TaxType": () => company.tax_type,
    TaxAmount: () => null,
    Currency: () => order.currency,
  };
  return csvChunks(columns, lines, FOR_LEDGERS);
}

/** One journal for each payee: a debit for each expense, and one credit of their total. */
export function quickBooksCsv(order: Order, lines: Lines, company: Company, bookedOn: string) {
  const words = ledgerWords(order, company);
  async function* entries(): AsyncIterable<Line & { isCredit?: boolean }> {
    for await (const line of lines) {
      yield line;
      if (line.isPayeesLast) yield { ...line, isCredit: true };
    }
  }
  return csvChunks(
    {
      "Journal No.": words.number,
      "Journal Date": () => words.date(bookedOn),
      "Account Name": (line) => (line.isCredit ? company.payable_account : words.account(line)),
      Description: (line) => (line.isCredit ? `Expenses ${order.month}` : words.description(line)),
      Debits: (line) => (line.isCredit ? null : toDecimal(line.amount, order.currency)),
      Credits: (line) => (line.isCredit ? toDecimal(line.payee.amount, order.currency) : null),
      Name: words.name,
    },
    entries(),
    FOR_LEDGERS,
  );
}
