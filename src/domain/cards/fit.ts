// Scores how well a card line matches an expense.
import { sum } from "../money/arithmetic";
import { minorUnits } from "../money/currencies";
import { roughRate } from "../rates/rough-size";
import type { Charge } from "../statements/statement";
import { nameSimilarity, wordsOfName } from "./descriptor";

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
  /** Good enough to match automatically, if there is no competing candidate. */
  isSure: boolean;
  /** The amounts are exactly equal. */
  isExact: boolean;
}

export interface Rates {
  home: string;
  /** Returns the value of one unit of a currency in the home currency, if that day's rate is known. */
  toHome: (currency: string, day: string) => number | undefined;
}

/** A card line can be dated up to a week after the purchase, or up to three days before a hotel's bill. */
const DAYS_EARLY = 3;
export const DAYS_LATE = 7;
export const SUGGESTED_DAYS = 14;
export const MAX_TIP = 0.3;
const RATE_MARGIN = 0.06;
const ROUGH_MARGIN = 0.25;
/** Name similarity thresholds. The higher one applies when the amounts are not exactly equal. */
const MIN_SIMILARITY = 0.6;
const MIN_SIMILARITY_INEXACT = 0.7;
const WITHOUT_TIPS = ["fuel", "software", "supplies"];

function memoize<Value>(work: (key: string) => Value): (key: string) => Value {
  const known = new Map<string, Value>();
  return (key) => known.get(key) ?? (known.set(key, work(key)).get(key) as Value);
}

type AmountFit = { cost: number; isExact: boolean } | undefined;

/** A cent is allowed for a tip that was rounded up. */
export const isWithTip = (paid: number, bill: number) => bill > 0 && paid > bill && paid - 1 <= bill * (1 + MAX_TIP);

function sameCurrencyFit(paid: number, bill: number, category: string): AmountFit {
  if (paid === bill) return { cost: 0, isExact: true };
  return isWithTip(paid, bill) && !WITHOUT_TIPS.includes(category) ? { cost: 5, isExact: false } : undefined;
}

/** Converts a foreign amount to a line's currency, with the share by which a card's own rate may differ. */
function estimate({ amount, currency, expenseDate: day }: Purchase, billedIn: string, { toHome }: Rates) {
  const from = toHome(currency, day);
  const to = toHome(billedIn, day);
  const rate = from && to ? from / to : roughRate(currency, billedIn);
  if (!rate) return undefined;
  return {
    amount: amount * rate * 10 ** (minorUnits(billedIn) - minorUnits(currency)),
    margin: from && to ? RATE_MARGIN : ROUGH_MARGIN,
  };
}

function amountFit(line: Charge, purchase: Purchase, rates: Rates): AmountFit {
  const { amount, currency, charged, category } = purchase;
  if (currency === line.currency) return sameCurrencyFit(line.amount, amount, category);
  if (line.currency === rates.home && charged === line.amount) return { cost: 0, isExact: true };
  if (line.originalAmount !== null)
    return currency === line.originalCurrency ? sameCurrencyFit(line.originalAmount, amount, category) : undefined;
  const expected = estimate(purchase, line.currency, rates);
  if (!expected) return undefined;
  const off = Math.abs(line.amount / expected.amount - 1);
  return off <= expected.margin ? { cost: 3 + off * 10, isExact: false } : undefined;
}

/** What a purchase comes to on the card that these lines are from, and how far off that figure may be. */
function billedAs(lines: Charge[], purchase: Purchase, rates: Rates): { amount: number; leeway: number } {
  const [{ currency: billedIn = "" } = {}] = lines;
  if (purchase.currency === billedIn) return { amount: purchase.amount, leeway: 0 };
  if (billedIn === rates.home && purchase.charged !== null) return { amount: purchase.charged, leeway: 0 };
  const original = sum(lines.map(({ originalAmount }) => originalAmount ?? 0));
  if (original !== 0 && lines.every(({ originalCurrency }) => originalCurrency === purchase.currency))
    return { amount: (purchase.amount / original) * sum(lines.map(({ amount }) => amount)), leeway: 1 };
  const { amount = 0, margin = 0 } = estimate(purchase, billedIn, rates) ?? {};
  return { amount, leeway: Math.abs(amount) * margin };
}

/**
 * Penalises the gap between the dates.
 * A line with no purchase date may carry the posting date, so a delay of up to three days costs little.
 */
function dayCost(late: number, isPurchaseDay: boolean): number {
  if (late < 0) return 1.5 - late;
  return isPurchaseDay ? Math.min(late * 2, 1 + late) : Math.max(late / 2, late - 1.5);
}

/**
 * Returns the comparison functions. They cache parsed names and dates without limit, so create them per matching run.
 */
export function comparer(rates: Rates) {
  const words = memoize(wordsOfName);
  const dayNumber = memoize((day) => Date.parse(day) / 86_400_000);
  const lateness = (line: Charge, { expenseDate }: Purchase) => dayNumber(line.date) - dayNumber(expenseDate);
  function compare(line: Charge, purchase: Purchase, needsAmount: boolean): Fit | undefined {
    const late = lateness(line, purchase);
    if (line.amount * purchase.amount <= 0 || !(Math.abs(late) <= SUGGESTED_DAYS)) return undefined;
    const amount = amountFit(line, purchase, rates);
    if (!amount && needsAmount) return undefined;
    const similarity = nameSimilarity(words(purchase.merchant), words(line.description));
    if (!amount?.isExact && similarity < (amount ? 0.3 : MIN_SIMILARITY)) return undefined;
    return {
      cost: (amount?.cost ?? 12) + dayCost(late, line.postedOn !== "") + (1 - similarity) * 8,
      isSure:
        amount !== undefined &&
        similarity >= (amount.isExact ? MIN_SIMILARITY : MIN_SIMILARITY_INEXACT) &&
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
    /** Too loose for a match, but used for flags: being off by a cent or a few days must not let a claim avoid one. */
    near: (line: Charge, purchase: Purchase): boolean => {
      if (compare(line, purchase, true)?.isSure) return true;
      const isClose = line.currency === purchase.currency && Math.abs(line.amount / purchase.amount - 1) <= 0.01;
      return (
        isClose &&
        Math.abs(lateness(line, purchase)) <= DAYS_LATE &&
        nameSimilarity(words(purchase.merchant), words(line.description)) >= MIN_SIMILARITY
      );
    },
    /** The bank's text names the merchant, and the dates are at most `days` apart. */
    isNamed: (line: Charge, purchase: Purchase, days = SUGGESTED_DAYS) =>
      Math.abs(lateness(line, purchase)) <= days &&
      nameSimilarity(words(purchase.merchant), words(line.description)) >= MIN_SIMILARITY,
    /** The amounts are equal, but for a tip or the card's own rate. */
    hasAmountOf: (line: Charge, purchase: Purchase) => amountFit(line, purchase, rates) !== undefined,
    /** What the purchases leave of the lines' sum. It has the other sign if they exceed it. */
    gap: (lines: Charge[], purchases: Purchase[]): number => {
      const billed = purchases.map((purchase) => billedAs(lines, purchase, rates));
      const rest = sum(lines.map(({ amount }) => amount)) - billed.reduce((all, { amount }) => all + amount, 0);
      return Math.abs(rest) <= billed.reduce((all, { leeway }) => all + leeway, 0) ? 0 : Math.round(rest);
    },
    /** For a suggestion, a match on either the amount or the merchant is enough. */
    possible: (line: Charge, purchase: Purchase) => compare(line, purchase, false),
  };
}

export type Comparer = ReturnType<typeof comparer>;
