import { allocate, divideRounded, negated } from "../money/arithmetic";
import { minorUnits } from "../money/currencies";
import { MAX_AMOUNT } from "../money/money";
import { convert, type Rate } from "../rates/convert";
import { roughRate } from "../rates/rough-size";
import { businessLines, personalLines, totalOf, type Line, type PaidBy } from "./lines";

/** An expense's value in the home currency. The two parts add up to the total. */
export interface HomeValue {
  business: number;
  personal: number;
}

export interface Convertible {
  amount: number | null;
  currency: string;
  expenseDate: string;
  charged: number | null;
  paidBy: PaidBy;
}

const unit = (currency: string) => 10n ** BigInt(minorUnits(currency));

/** Returns the exchange rate implied by what the card was charged. It takes precedence over the day's rate. */
export function chargedRate({ amount, currency, charged, expenseDate }: Convertible, home: string): Rate | null {
  if (!amount || charged === null) return null;
  return {
    times: BigInt(Math.abs(charged)) * unit(currency),
    over: BigInt(Math.abs(amount)) * unit(home),
    date: expenseDate,
  };
}

/**
 * Converts to the home currency. The part owed between the company and the person is rounded once, and the other part
 * is the remainder. Returns null if the total is too large.
 */
export function homeValue(
  expense: Convertible,
  lines: Pick<Line, "amount" | "personal">[],
  home: string,
  rate: Rate,
): HomeValue | null {
  const inHome = (amount: number) => Number(convert(amount, expense.currency, home, rate));
  const total = inHome(expense.amount ?? 0);
  if (Math.abs(total) > MAX_AMOUNT) return null;
  const personal = totalOf(personalLines(lines));
  if (personal === 0) return { business: total, personal: 0 };
  const business = expense.paidBy === "company" ? total - inHome(personal) : inHome(totalOf(businessLines(lines)));
  return { business, personal: total - business };
}

export const owedIn = ({ business, personal }: HomeValue, paidBy: PaidBy) =>
  paidBy === "company" ? negated(personal) : business;

/** Converts the lines to the home currency. They add up to `value` exactly, and each keeps its proportion of tax. */
export function homeLines(lines: Line[], value: HomeValue): Line[] {
  const share = (some: Line[], total: number) => {
    const amounts = allocate(
      total,
      some.map(({ amount }) => amount),
    );
    return some.map((line, place) => [line, amounts[place] ?? 0] as const);
  };
  const amounts = new Map([
    ...share(businessLines(lines), value.business),
    ...share(personalLines(lines), value.personal),
  ]);
  return lines.map((line) => {
    const amount = amounts.get(line) ?? 0;
    const tax = line.tax && Number(divideRounded(BigInt(line.tax) * BigInt(amount), BigInt(line.amount)));
    return { ...line, amount, tax };
  });
}

/** A card's rate is never this far below the day's. With no rate stored, the margin allows for a rough one. */
const LEAST_OF_RATE = { day: 0.9, rough: 0.5 };

/**
 * All of an expense in the home currency, to decide who must approve it. It is null where that is not known. A charge
 * that is far too low does not count, or typing one would get a large expense past its managers.
 */
export function valueForApproval(expense: Convertible, dayRate: Rate | null, home: string): number | null {
  const { amount, currency, charged } = expense;
  const atDayRate = (dayRate && homeValue(expense, [], home, dayRate)?.business) ?? null;
  if (charged === null || !amount) return atDayRate;
  const rough = amount * (roughRate(currency, home) ?? 0) * 10 ** (minorUnits(home) - minorUnits(currency));
  const least = atDayRate === null ? rough * LEAST_OF_RATE.rough : atDayRate * LEAST_OF_RATE.day;
  return Math.abs(charged) < Math.abs(least) ? atDayRate : charged;
}
