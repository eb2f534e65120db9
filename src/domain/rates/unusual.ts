import { addDays } from "../dates/calendar";
import { groupBy } from "../lists/group-by";
import { rateInDigits, rateOn, type DayRates, type Rate } from "./convert";
import { roughRate } from "./rough-size";

export const NEARBY_DAYS = 30;
const MAX_NEIGHBOURS = 5;
const FROM_NEIGHBOURS = 1.15;
const FROM_ROUGH_SIZE = 2.5;
/** Neighbours this far from the rough size are slips themselves, and vouch for nothing. */
const SLIP = 8;

const factorBetween = (a: number, b: number) => Math.max(a / b, b / a);

/** Gives a function that has the rate which one would expect instead, if a rate is unusual. `known` reaches 30 days either way. */
export function rateJudge(known: DayRates[], to: string): (from: string, rate: Rate) => string | undefined {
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
    // A card's own rate has no parts, and the day's rate is then its nearest neighbour.
    for (let away = rate.parts ? 1 : 0; away <= NEARBY_DAYS && neighbours.length < MAX_NEIGHBOURS; away++) {
      for (const day of new Set([addDays(rate.date, -away), addDays(rate.date, away)])) {
        const value = valueOn(day, from);
        if (value && factorBetween(value, rough ?? value) < SLIP) neighbours.push(value);
      }
    }
    const median = neighbours.sort((a, b) => a - b)[neighbours.length >> 1];
    const expected = median ?? rough;
    const isUnusual =
      expected && factorBetween(Number(rateInDigits(rate)), expected) > (median ? FROM_NEIGHBOURS : FROM_ROUGH_SIZE);
    return isUnusual
      ? expected.toLocaleString("en", { maximumSignificantDigits: median ? 4 : 2, useGrouping: false })
      : undefined;
  };
}
