import { taxedTypeOf, type Company } from "@/domain/company/company";
import { negated } from "@/domain/money/arithmetic";
import type { Order } from "@/domain/pay-runs/bank-file";
import { csvChunks, money, type Columns } from "../reports/csv";
import { vouchersOf, type Posting, type Voucher } from "./ledger";

type Row = Posting & { voucher: Voucher; isCredit?: boolean };

/** Ledgers read a byte-order mark as part of the first column name. */
const FOR_LEDGERS = { hasMark: false };

const dateFor = ({ ledger_dates: form }: Company, day: string) =>
  form.replace("YYYY", day.slice(0, 4)).replace("MM", day.slice(5, 7)).replace("DD", day.slice(8));

type Vouchers = AsyncIterable<Voucher> | Voucher[];

async function* rowsOf(vouchers: Vouchers, postingsOf: (voucher: Voucher) => Omit<Row, "voucher">[]) {
  for await (const voucher of vouchers) for (const posting of postingsOf(voucher)) yield { ...posting, voucher };
}

/** One bill for each payee. Each company-paid expense is a bill with a zero total, so that nobody pays it again. */
export function xeroCsv(
  order: Order,
  company: Company,
  bookedOn: string,
  vouchers: Vouchers = vouchersOf(order, company),
) {
  const columns: Columns<Row> = {
    "*ContactName": ({ voucher }) => (voucher.payable === null ? "Company card" : voucher.name),
    "*InvoiceNumber": ({ voucher }) => voucher.number,
    "*InvoiceDate": () => dateFor(company, bookedOn),
    "*DueDate": () => dateFor(company, order.date),
    Description: (row) => row.description,
    "*Quantity": () => 1,
    "*UnitAmount": (row) => money(row.amount, order.currency),
    "*AccountCode": (row) => row.account,
    "*TaxType": (row) => (row.tax ? taxedTypeOf(company) : company.tax_type),
    // Xero calculates tax for a line with a blank tax amount, which is wrong for a line that only moves money.
    TaxAmount: (row) => money(row.tax === undefined ? 0 : row.tax, order.currency),
    Currency: () => order.currency,
    TrackingName1: (row) => (row.project ? "Project" : null),
    TrackingOption1: (row) => row.project ?? null,
  };
  return csvChunks(
    columns,
    rowsOf(vouchers, ({ postings }) => postings),
    FOR_LEDGERS,
  );
}

const MAX_XERO_LINES = 500;

/** Splits the file to fit Xero's line limit. A bill is never split, so one over the limit gets its own file. */
export async function xeroParts(order: Order, company: Company, bookedOn: string) {
  const parts: Voucher[][] = [[]];
  let lines = 0;
  for await (const voucher of vouchersOf(order, company)) {
    if (lines > 0 && lines + voucher.postings.length > MAX_XERO_LINES) {
      parts.push([]);
      lines = 0;
    }
    parts.at(-1)?.push(voucher);
    lines += voucher.postings.length;
  }
  return parts.map((vouchers) => xeroCsv(order, company, bookedOn, vouchers));
}

/** One journal for each payee, which credits their total, and one for each expense that the company paid. */
export function quickBooksCsv(order: Order, company: Company, bookedOn: string) {
  const { tax_account: taxAccount, payable_account: account } = company;
  const splitOffTax = (posting: Posting) =>
    posting.tax && taxAccount
      ? [
          { ...posting, amount: posting.amount - posting.tax },
          { ...posting, account: taxAccount, amount: posting.tax },
        ]
      : [posting];
  const postingsOf = ({ postings, payable }: Voucher) => [
    ...postings.flatMap(splitOffTax).map((posting) => ({ ...posting, isCredit: posting.amount < 0 })),
    ...(!payable
      ? []
      : [{ account, description: `Expenses ${order.month}`, amount: negated(payable), isCredit: payable > 0 }]),
  ];
  const size = (row: Row) => money(Math.abs(row.amount), order.currency);
  const columns: Columns<Row> = {
    "Journal No.": ({ voucher }) => voucher.number,
    "Journal Date": () => dateFor(company, bookedOn),
    "Account Name": (row) => row.account,
    Description: (row) => row.description,
    Debits: (row) => (row.isCredit ? null : size(row)),
    Credits: (row) => (row.isCredit ? size(row) : null),
    Name: ({ voucher }) => voucher.name,
    Class: (row) => row.project ?? null,
  };
  return csvChunks(columns, rowsOf(vouchersOf(order, company), postingsOf), FOR_LEDGERS);
}
