// How well one card line and one expense fit each other.
import { minorUnits } from "../money/currencies";
import { roughRate } from "../rates/rough-size";
import type { Charge } from "../statements/statement";
import { likeness, wordsOfName } from "./descriptor";

export interface Purchase {
  merchant: string;
  amount: number;
  currency: string;
  charged: number | null;
  expenseDate: string;
  category: string;
}

export interface Fit {
  /** Lower is better. */
  cost: number;
  /** It is good enough to match without a person, if nothing else fits. */
  isSure: boolean;
  /** The amounts are equal, and not only near. */
  isExact: boolean;
}

export interface Rates {
  home: string;
  /** What 1 of a currency is worth in the home currency, if the day's rate is known. */
  toHome: (currency: string, day: string) => number | undefined;
}

/** A line is dated up to a week after its purchase, and a hotel's up to three days before its bill. */
const DAYS_EARLY = 3;
const DAYS_LATE = 7;
export const SUGGESTED_DAYS = 14;
const MAX_TIP = 0.3;
const RATE_MARGIN = 0.06;
const ROUGH_MARGIN = 0.25;
/** Where the amounts are only near, the name has to be closer. */
const SAME_MERCHANT = 0.6;
const SAME_FOR_TIP = 0.7;
const WITHOUT_TIPS = ["fuel", "software", "supplies"];

/** A result for each key is worked out once. */
function remembering<Value>(work: (key: string) => Value): (key: string) => Value {
  const known = new Map<string, Value>();
  return (key) => known.get(key) ?? (known.set(key, work(key)).get(key) as Value);
}

type AmountFit = { cost: number; isExact: boolean } | undefined;

function asPaid(paid: number, bill: number, category: string): AmountFit {
  if (paid === bill) return { cost: 0, isExact: true };
  // A cent is allowed for a tip that was rounded up.
  const isTip = bill > 0 && paid > bill && paid - 1 <= bill * (1 + MAX_TIP) && !WITHOUT_TIPS.includes(category);
  return isTip ? { cost: 5, isExact: false } : undefined;
}

function amountFit(line: Charge, purchase: Purchase, { home, toHome }: Rates): AmountFit {
  const { amount, currency, charged, category, expenseDate: day } = purchase;
  if (currency === line.currency) return asPaid(line.amount, amount, category);
  if (line.currency === home && charged === line.amount) return { cost: 0, isExact: true };
  if (line.originalAmount !== null)
    return currency === line.originalCurrency ? asPaid(line.originalAmount, amount, category) : undefined;
  const from = toHome(currency, day);
  const to = toHome(line.currency, day);
  const rate = from && to ? from / to : roughRate(currency, line.currency);
  if (!rate) return undefined;
  const off = Math.abs(line.amount / (amount * rate * 10 ** (minorUnits(line.currency) - minorUnits(currency))) - 1);
  return off <= (from && to ? RATE_MARGIN : ROUGH_MARGIN) ? { cost: 3 + off * 10, isExact: false } : undefined;
}

/** Where the day of purchase is known, each day apart counts. Otherwise up to three days late are all alike. */
function dayCost(late: number, isPurchaseDay: boolean): number {
  if (late < 0) return 1.5 - late;
  return isPurchaseDay ? Math.min(late * 2, 1 + late) : Math.max(late / 2, late - 1.5);
}

/** Gives the functions that compare. They remember names and days, so they are kept for one piece of work. */
export function comparer(rates: Rates) {
  const words = remembering(wordsOfName);
  const dayNumber = remembering((day) => Date.parse(day) / 86_400_000);
  const lateness = (line: Charge, { expenseDate }: Purchase) => dayNumber(line.date) - dayNumber(expenseDate);
  function compare(line: Charge, purchase: Purchase, needsAmount: boolean): Fit | undefined {
    const late = lateness(line, purchase);
    if (line.amount * purchase.amount <= 0 || !(Math.abs(late) <= SUGGESTED_DAYS)) return undefined;
    const amount = amountFit(line, purchase, rates);
    if (!amount && needsAmount) return undefined;
    const like = likeness(words(purchase.merchant), words(line.description));
    if (!amount?.isExact && like < (amount ? 0.3 : SAME_MERCHANT)) return undefined;
    return {
      cost: (amount?.cost ?? 12) + dayCost(late, line.postedOn !== "") + (1 - like) * 8,
      isSure:
        amount !== undefined &&
        like >= (amount.isExact ? SAME_MERCHANT : SAME_FOR_TIP) &&
        late >= -DAYS_EARLY &&
        late <= DAYS_LATE,
      isExact: amount?.isExact ?? false,
    };
  }
  return {
    sure: (line: Charge, purchase: Purchase): Fit | undefined => {
      const fit = compare(line, purchase, true);
      return fit?.isSure ? fit : undefined;
    },
    /** This is too weak for a match, but a claim must not escape its flag by a cent or a few days. */
    near: (line: Charge, purchase: Purchase): boolean => {
      if (compare(line, purchase, true)?.isSure) return true;
      const isClose = line.currency === purchase.currency && Math.abs(line.amount / purchase.amount - 1) <= 0.01;
      return (
        isClose &&
        Math.abs(lateness(line, purchase)) <= DAYS_LATE &&
        likeness(words(purchase.merchant), words(line.description)) >= SAME_MERCHANT
      );
    },
    /** For a suggestion, the amount or the merchant is enough. */
    possible: (line: Charge, purchase: Purchase) => compare(line, purchase, false),
  };
}
