import { conflict } from "@/domain/errors/errors";
import { groupBy } from "@/domain/lists/group-by";
import type { Order, Transfer } from "@/domain/pay-runs/bank-file";
import { adjustmentLinesOf, type StoredAdjustmentLine } from "@/infra/db/adjustment-queries";
import { read } from "@/infra/db/client";
import { bookedExpenses, paidExpenses, type BookedExpense, type PaidExpense } from "@/infra/db/run-export-queries";
import { SLICE, inSlices, slicesOf } from "@/infra/slices";

const PAYEES_AT_ONCE = 100;

export const cancelled = () =>
  conflict("cancelled", "This run is cancelled, so it has no files. Its expenses go into the next run.");

/** Yields each payee of a run, with their expenses in date order and their adjustments. */
export async function* eachPayee({
  seq,
  transfers,
}: Order): AsyncIterable<[Transfer, PaidExpense[], StoredAdjustmentLine[]]> {
  const adjusted = groupBy(await adjustmentLinesOf(read(), seq), ({ payeeNumber }) => payeeNumber);
  for await (const payees of inSlices(transfers, PAYEES_AT_ONCE)) {
    const numbers = payees.map(({ number }) => number);
    const expenses = await paidExpenses(read(), seq, Math.min(...numbers), Math.max(...numbers));
    // The run was cancelled during the export. Aborting is better than a file with missing lines.
    if (expenses.length === 0 && (await read().payRun.count({ where: { seq, status: "cancelled" } })) > 0)
      throw cancelled();
    const byPayee = groupBy(expenses, ({ payeeNumber }) => payeeNumber);
    for (const payee of payees) yield [payee, byPayee.get(payee.number) ?? [], adjusted.get(payee.number) ?? []];
  }
}

/** Yields each company-paid expense that the run books. */
export async function* eachBooking({ seq }: Order): AsyncIterable<BookedExpense> {
  for await (const some of slicesOf<BookedExpense>((last) => bookedExpenses(read(), seq, last?.seq ?? 0, SLICE)))
    yield* some;
}
