import type { Filter } from "@/domain/expenses/filters";
import { chargedRate, homeLines, homeValue, type HomeValue } from "@/domain/expenses/home-value";
import { splitLines, matchesLine, type Line } from "@/domain/expenses/lines";
import type { Actor } from "@/domain/people/actor";
import { bookingsOf } from "@/infra/db/booking-queries";
import { read } from "@/infra/db/client";
import { typedLinesOf } from "@/infra/db/line-queries";
import { rateFinder } from "@/infra/db/rate-queries";
import { monthRowsQuery, type MonthRow } from "@/infra/db/report-queries";
import { rowsOf } from "@/infra/db/sql";
import { SLICE, slicesOf } from "@/infra/slices";

export interface Valued {
  row: MonthRow;
  /** The lines that match the filter. `inHome` has them in the home currency, or is null if there is no rate. */
  lines: Line[];
  inHome: Line[] | null;
}

/** Values each expense at the amount that a pay run has frozen or, if it is in no run, at what a run would use now. */
export async function* valuedExpenses(
  actor: Actor,
  filter: Filter,
  home: string,
  { exceptPlain = false } = {},
): AsyncIterable<Valued[]> {
  const findRate = rateFinder(read(), home);
  const query = (last?: MonthRow) =>
    monthRowsQuery(actor, filter, last?.seq ?? 0, SLICE, exceptPlain ? home : undefined);
  for await (const rows of slicesOf<MonthRow>((last) => rowsOf(read(), query(last)))) {
    const typedLines = await typedLinesOf(read(), rows);
    const bookings = await bookingsOf(read(), rows);
    async function valueOf(row: MonthRow, lines: Line[]): Promise<HomeValue | null> {
      const booking = bookings(row.seq);
      if (booking) return { business: booking.amount - booking.personal, personal: booking.personal };
      if (row.frozen !== null && row.paidBy === "employee") return { business: row.frozen, personal: 0 };
      const rate = chargedRate(row, home) ?? (await findRate(row.currency, row.expenseDate));
      return rate && homeValue(row, lines, home, rate);
    }
    const matching = (lines: Line[]) => lines.filter((line) => matchesLine(line, filter));
    const valued: Valued[] = [];
    for (const row of rows) {
      const lines = splitLines({
        amount: row.amount,
        category: row.category,
        project: row.project,
        tax: null,
        lines: typedLines(row.seq),
      });
      const value = await valueOf(row, lines);
      valued.push({ row, lines: matching(lines), inHome: value && matching(homeLines(lines, value)) });
    }
    yield valued;
  }
}
