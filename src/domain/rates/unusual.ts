import { addDays } from "../dates/calendar";
import { groupBy } from "../lists/group-by";
import { rateInDigits, rateOn, type DayRates, type Rate } from "./convert";
import { roughRate } from "./rough-size";

export const NEARBY_DAYS = 30;
const MAX_NEIGHBOURS = 5;
const MAX_FACTOR_FROM_NEIGHBOURS = 1.15;
const MAX_FACTOR_FROM_ROUGH_RATE = 2.5;
/** A nearby day's rate that is off from the approximate rate by this factor is itself a typo, and is ignored. */
const TYPO_FACTOR = 8;

const factorBetween = (a: number, b: number) => Math.max(a / b, b / a);

/**
 * Returns a checker, which returns the expected rate if a rate is unusual.
 * `known` must cover `NEARBY_DAYS` before and after the rate's date.
 */
export function unusualRateChecker(known: DayRates[], to: string): (from: string, rate: Rate) => string | undefined {
  const byDay = groupBy(known, ({ date }) => date);
  const found = new Map<string, number | null>();
  function valueOn(day: string, from: string): number | null {
    if (!found.has(day + from)) {
      const rate = byDay.has(day) && rateOn(day, from, to, byDay.get(day) ?? []);
      found.set(day + from, rate ? Number(rateInDigits(rate)) : null);
    }
    return found.get(day + from) ?? null;
  }
  return (from, rate) => {
    const rough = roughRate(from, to);
    const neighbours = [] as number[];
    // A rate implied by a card charge has no `parts`, so the same day's stored rate counts as a neighbour too.
    for (let away = rate.parts ? 1 : 0; away <= NEARBY_DAYS && neighbours.length < MAX_NEIGHBOURS; away++) {
      for (const day of new Set([addDays(rate.date, -away), addDays(rate.date, away)])) {
        const value = valueOn(day, from);
        if (value && factorBetween(value, rough ?? value) < TYPO_FACTOR) neighbours.push(value);
      }
    }
    const median = neighbours.sort((a, b) => a - b)[neighbours.length >> 1];
    const expected = median ?? rough;
    const isUnusual =
      expected &&
      factorBetween(Number(rateInDigits(rate)), expected) >
        (median ? MAX_FACTOR_FROM_NEIGHBOURS : MAX_FACTOR_FROM_ROUGH_RATE);
    return isUnusual
      ? expected.toLocaleString("en", { maximumSignificantDigits: median ? 4 : 2, useGrouping: false })
      : undefined;
  };
}
