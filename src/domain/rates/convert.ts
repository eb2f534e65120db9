import { addDays } from "../dates/calendar";
import { divideRounded, fractionOf, type Fraction } from "../money/arithmetic";
import { minorUnits } from "../money/currencies";
import { withPoint, withoutEndZeros } from "../money/money";

/** An expense may use a rate from up to this many days before its date. */
export const RATE_DAYS = 7;
/** A cross rate may need both a manually entered dollar rate and the ECB's euro rates. */
const MAX_LEGS = 3;
const SHOWN_DIGITS = 10;

/** One day's rates: the value of one unit of the base currency in each quote currency, as decimals. */
export interface DayRates {
  date: string;
  base: string;
  quotes: Record<string, string>;
}

/** An exchange rate as an exact fraction. `date` is that of its oldest component. */
export interface Rate extends Fraction {
  date: string;
  /** The stored rates that it is derived from. */
  parts?: RatePart[];
}

export interface RatePart {
  date: string;
  base: string;
  quote: string;
  rate: string;
}

type Legs = Map<string, Map<string, Rate>>;

/** The first rate added for a pair wins. Days are added newest first, and a day's direct rates before its inverses. */
function addLegs(legs: Legs, ofOneDay: DayRates[]): void {
  const direct = ofOneDay.flatMap(({ date, base, quotes }) =>
    Object.entries(quotes).map(([quote, decimal]) => ({
      from: base,
      to: quote,
      date,
      parts: [{ date, base, quote, rate: decimal }],
      ...fractionOf(decimal),
    })),
  );
  const inverses = direct.map(({ from, to, times, over, ...same }) => ({
    ...same,
    from: to,
    to: from,
    times: over,
    over: times,
  }));
  for (const { from, to, ...rate } of [...direct, ...inverses]) {
    const known = legs.get(from) ?? new Map<string, Rate>();
    if (!known.has(to)) legs.set(from, known.set(to, rate));
  }
}

function shortestPath(legs: Legs, from: string, to: string, date: string): Rate | undefined {
  const reached = new Map<string, Rate>([[from, { times: 1n, over: 1n, date }]]);
  for (let leg = 0; leg < MAX_LEGS && !reached.has(to); leg++) {
    for (const [currency, sofar] of [...reached]) {
      for (const [next, rate] of legs.get(currency) ?? []) {
        if (reached.has(next)) continue;
        const oldest = rate.date < sofar.date ? rate.date : sofar.date;
        reached.set(next, {
          times: sofar.times * rate.times,
          over: sofar.over * rate.over,
          date: oldest,
          parts: [...(sofar.parts ?? []), ...(rate.parts ?? [])],
        });
      }
    }
  }
  return reached.get(to);
}

/**
 * Returns that day's rate, or else the latest within `RATE_DAYS` before it. It may be a direct, inverse or cross rate.
 */
export function rateOn(date: string, from: string, to: string, known: DayRates[]): Rate | null {
  const legs: Legs = new Map();
  for (let back = 0; back <= RATE_DAYS; back++) {
    const day = addDays(date, -back);
    addLegs(
      legs,
      known.filter((rates) => rates.date === day),
    );
    const rate = shortestPath(legs, from, to, date);
    if (rate) return rate;
  }
  return null;
}

/** Converts minor units of one currency to minor units of another, rounding once. */
export const convert = (amount: number, from: string, to: string, { times, over }: Rate): bigint =>
  divideRounded(BigInt(amount) * times * 10n ** BigInt(minorUnits(to)), over * 10n ** BigInt(minorUnits(from)));

/** Formats a rate to about ten significant digits, for display. Amounts are never computed from this. */
export function rateInDigits({ times, over }: Rate): string {
  const places = Math.max(1, SHOWN_DIGITS + String(over).length - String(times).length);
  return withoutEndZeros(withPoint(String(divideRounded(times * 10n ** BigInt(places), over)), places));
}
