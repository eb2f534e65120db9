import { conflict } from "@/domain/errors/errors";
import type { Order, Transfer } from "@/domain/pay-runs/bank-file";
import { read } from "@/infra/db/client";
import { bookedExpenses, paidExpenses, type BookedExpense, type PaidExpense } from "@/infra/db/run-export-queries";
import { groupBy } from "@/domain/lists/group-by";
import { SLICE, inSlices, slicesOf } from "@/infra/slices";

const PAYEES_AT_ONCE = 100;

export const cancelled = () =>
  conflict("cancelled", "This run is cancelled, so it has no files. Its expenses go into the next run.");

/** Each payee of a run, with their expenses by date. */
export async function* eachPayee({ seq, transfers }: Order): AsyncIterable<[Transfer, PaidExpense[]]> {
  for await (const payees of inSlices(transfers, PAYEES_AT_ONCE)) {
    const numbers = payees.map(({ number }) => number);
    const expenses = await paidExpenses(read(), seq, Math.min(...numbers), Math.max(...numbers));
    // The run was cancelled meanwhile. Breaking off is better than a file that lacks lines.
    if (expenses.length === 0) throw cancelled();
    const byPayee = groupBy(expenses, ({ payeeNumber }) => payeeNumber);
    for (const payee of payees) yield [payee, byPayee.get(payee.number) ?? []];
  }
}

/** Each expense that the company paid and the run books. */
export async function* eachBooking({ seq }: Order): AsyncIterable<BookedExpense> {
  for await (const some of slicesOf<BookedExpense>((last) => bookedExpenses(read(), seq, last?.seq ?? 0, SLICE)))
    yield* some;
}
