import { addDays } from "../dates/calendar";
import { divideRounded, fractionOf, type Fraction } from "../money/arithmetic";
import { minorUnits } from "../money/currencies";
import { withPoint, withoutEndZeros } from "../money/money";

/** An expense takes a rate up to this many days older than itself. */
export const RATE_DAYS = 7;
/** A typed dollar rate and the ECB's euro rates may both be needed to reach a third currency. */
const MAX_LEGS = 3;
const SHOWN_DIGITS = 10;

/** On one day, what 1 of the base currency buys of others, as decimals. */
export interface DayRates {
  date: string;
  base: string;
  quotes: Record<string, string>;
}

/** An exact fraction, and the day of its oldest part. */
export interface Rate extends Fraction {
  date: string;
  /** The stored rates that it is made of. */
  parts?: RatePart[];
}

export interface RatePart {
  date: string;
  base: string;
  quote: string;
  rate: string;
}

type Legs = Map<string, Map<string, Rate>>;

/** A pair keeps the rate that it has: days are added from the newest, and a day's direct rates before its inverses. */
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

function shortestWay(legs: Legs, from: string, to: string, date: string): Rate | undefined {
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

/** The rate of that day, or else the latest of the days before. Direct, inverse and cross rates all count. */
export function rateOn(date: string, from: string, to: string, known: DayRates[]): Rate | null {
  const legs: Legs = new Map();
  for (let back = 0; back <= RATE_DAYS; back++) {
    const day = addDays(date, -back);
    addLegs(
      legs,
      known.filter((rates) => rates.date === day),
    );
    const rate = shortestWay(legs, from, to, date);
    if (rate) return rate;
  }
  return null;
}

/** Minor units of one currency in minor units of another, rounded once. */
export const convert = (amount: number, from: string, to: string, { times, over }: Rate): bigint =>
  divideRounded(BigInt(amount) * times * 10n ** BigInt(minorUnits(to)), over * 10n ** BigInt(minorUnits(from)));

/** To ten digits, for people to read. Amounts never come from this. */
export function rateInDigits({ times, over }: Rate): string {
  const places = Math.max(1, SHOWN_DIGITS + String(over).length - String(times).length);
  return withoutEndZeros(withPoint(String(divideRounded(times * 10n ** BigInt(places), over)), places));
}
