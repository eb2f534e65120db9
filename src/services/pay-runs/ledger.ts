// A run's accounting entries, independent of any ledger's file format.
import { ADJUSTMENT_WORDS, type LineKind } from "@/domain/balances/adjustment";
import { entryFor, type Company } from "@/domain/company/company";
import { homeLines, type HomeValue } from "@/domain/expenses/home-value";
import { businessLines, splitLines } from "@/domain/expenses/lines";
import { groupBy } from "@/domain/lists/group-by";
import { negated, sum } from "@/domain/money/arithmetic";
import { toDecimal } from "@/domain/money/money";
import type { Order } from "@/domain/pay-runs/bank-file";
import { capitalized } from "@/domain/text/text";
import type { RunExpense } from "@/infra/db/run-export-queries";
import { eachBooking, eachPayee } from "./contents";

/** A debit is positive and a credit negative. The amount includes the tax. */
export interface Posting {
  account: string;
  description: string;
  amount: number;
  tax?: number | null;
  project?: string;
}

/** One bill or journal. Its postings add up to the payee's payment, or to zero for a company card purchase. */
export interface Voucher {
  number: string;
  name: string;
  postings: Posting[];
  payable: number | null;
}

function describe({ expenseDate, merchant, amount, currency, description }: RunExpense, home: string): string {
  const claimed = currency === home ? "" : ` (${toDecimal(amount, currency)} ${currency})`;
  return `${expenseDate} ${merchant}${claimed}${description && `: ${description.replace(/\s+/g, " ")}`}`;
}

/** The money that a person pays back reaches the bank by itself, and is to be credited to the advances' account there. */
export const accountFor = (kind: LineKind, company: Company) =>
  kind === "write_off" ? company.write_off_account : company.advance_account;

export async function* vouchersOf(order: Order, company: Company): AsyncIterable<Voucher> {
  const costs = (expense: RunExpense, value: HomeValue): Posting[] =>
    businessLines(homeLines(splitLines(expense), value)).map(({ category, amount, tax, project }) => ({
      account: entryFor(company.accounts, category) ?? capitalized(category),
      description: describe(expense, order.currency),
      amount,
      tax,
      project,
    }));
  // The card's voucher debits a personal part to the payable account, and the payee's voucher credits it back.
  const personalPart = ({ receiptId, expenseDate }: RunExpense, amount: number): Posting => ({
    account: company.payable_account,
    description: `${expenseDate} Personal spending on the company's card (${receiptId.slice(0, 8)})`,
    amount,
  });

  // Ledgers identify people by name only, so people who share a name get their id appended.
  const namesakes = groupBy(order.transfers, ({ name }) => name.toLowerCase());
  const nameOf = ({ name, employeeId }: { name: string; employeeId: string }) =>
    namesakes.get(name.toLowerCase())?.some((other) => other.employeeId !== employeeId)
      ? `${name} (${employeeId})`
      : name;

  for await (const [payee, paid, adjustments] of eachPayee(order)) {
    // A repeated payment was already booked by the run whose payment was returned.
    const expenses = paid.filter(({ returnedFrom }) => (returnedFrom ?? order.seq) >= order.seq);
    const postings = expenses.flatMap((expense) =>
      expense.paidBy === "company"
        ? [personalPart(expense, expense.owed)]
        : costs(expense, { business: expense.owed, personal: 0 }),
    );
    const adjusted = adjustments.filter(({ isRepeat }) => !isRepeat);
    for (const { kind, amount, note } of adjusted)
      postings.push({
        account: accountFor(kind, company),
        description: `${ADJUSTMENT_WORDS[kind]}${note && `: ${note.replace(/\s+/g, " ")}`}`,
        amount,
      });
    if (postings.length > 0)
      yield {
        number: `${order.reference}-${payee.number}`,
        name: nameOf(payee),
        postings,
        payable: sum([...expenses.map(({ owed }) => owed), ...adjusted.map(({ amount }) => amount)]),
      };
  }

  let count = 0;
  for await (const expense of eachBooking(order)) {
    const { booked, personal } = expense;
    const postings = [
      ...costs(expense, { business: booked - personal, personal }),
      ...(personal === 0 ? [] : [personalPart(expense, personal)]),
      { account: company.card_account, description: describe(expense, order.currency), amount: negated(booked) },
    ];
    yield { number: `${order.reference}-C${++count}`, name: nameOf(expense), postings, payable: null };
  }
}
