// What a run can do with each expense that is in none.
import { chargedRate, homeValue, owedIn } from "@/domain/expenses/home-value";
import { owedOf, type TypedLine } from "@/domain/expenses/lines";
import { negated } from "@/domain/money/arithmetic";
import { exactNumber } from "@/domain/money/money";
import type { WhyHeld } from "@/domain/pay-runs/held";
import { rateInDigits, type Rate } from "@/domain/rates/convert";
import type { Db } from "@/infra/db/client";
import { typedLinesOf } from "@/infra/db/line-queries";
import { payableQuery, type Payable, type PayableScope } from "@/infra/db/pay-run-queries";
import { rateFinder } from "@/infra/db/rate-queries";
import { rowsOf } from "@/infra/db/sql";
import type { PartlySettled } from "@/infra/db/waiting-parts";
import { slicesOf, SLICE } from "@/infra/slices";

/** An expense as loaded, with its exchange rate. A repeated payment keeps its first amount, so it has no rate. */
export interface Source {
  row: Payable;
  lines: TypedLine[];
  rate: Rate | null;
}

/** What a run can do with one expense, in the home currency. */
export interface Item {
  seq: number;
  id: string;
  currency: string;
  expenseDate: string;
  /** Unset for a partly settled expense, which is already locked. */
  version?: number;
  source?: Source;
  why?: WhyHeld;
  /** Its owner owes money back for it, but how much is not known. */
  isUnknownDebt?: boolean;
  owed?: number;
  booked?: { amount: number; personal: number };
  rate: string;
  rateDate: string;
}

/** A returned payment is repeated with the amount that was booked, even if rates have changed since. */
async function asFirstPaid(db: Db, item: Item, runSeq: number): Promise<Item> {
  const { amount, rate, rateDate } = await db.payLine.findUniqueOrThrow({
    where: { runSeq_receiptSeq: { runSeq, receiptSeq: item.seq } },
  });
  const owed = exactNumber(amount);
  const booked = item.booked && { ...item.booked, personal: negated(owed) };
  return { ...item, why: undefined, isUnknownDebt: false, owed, booked, rate, rateDate };
}

export async function* freshItems(
  db: Db,
  scope: PayableScope,
  home: string,
): AsyncIterable<[ownerKey: string, item: Item][]> {
  const findRate = rateFinder(db, home);
  for await (const rows of slicesOf<Payable>((last) => rowsOf(db, payableQuery(scope, SLICE, last)))) {
    const storedLinesOf = await typedLinesOf(db, rows);
    const items: [string, Item][] = [];
    for (const row of rows) {
      const { seq, id, version, currency, expenseDate, paidBy } = row;
      const rate = chargedRate(row, home) ?? (await findRate(currency, expenseDate));
      const value = rate && homeValue(row, storedLinesOf(seq), home, rate);
      const item: Item = {
        seq,
        id,
        version,
        currency,
        expenseDate,
        rate: rate ? rateInDigits(rate) : "",
        rateDate: rate?.date ?? "",
        source: { row, lines: storedLinesOf(seq), rate: row.returnedFrom === null ? rate : null },
      };
      if (!value) {
        item.why = { code: rate ? "too_large" : "no_rate" };
        const lines = storedLinesOf(seq);
        item.isUnknownDebt =
          owedOf(lines.length > 0 ? lines : [{ amount: row.amount ?? 0, personal: false }], paidBy) < 0;
      }
      if (value && paidBy === "company")
        item.booked = { amount: value.business + value.personal, personal: value.personal };
      if (value && (paidBy === "employee" || value.personal !== 0)) item.owed = owedIn(value, paidBy);
      items.push([row.ownerKey, row.returnedFrom === null ? item : await asFirstPaid(db, item, row.returnedFrom)]);
    }
    yield items;
  }
}

export function remainingPart({
  receiptSeq: seq,
  receiptId: id,
  currency,
  expenseDate,
  rate,
  rateDate,
  ...done
}: PartlySettled): Item {
  const { waitsFor, amount, personal } = done;
  const half = waitsFor === "booking" ? { booked: { amount, personal } } : { owed: negated(personal) };
  return { seq, id, currency, expenseDate, rate, rateDate, ...half };
}
