import type { DayRates } from "./convert";
import type { OneRate } from "./typed-rate";

/** Groups rates by day and base currency, as they are stored, oldest first. */
export function byDay(rates: OneRate[]): DayRates[] {
  const days = new Map<string, DayRates>();
  for (const { date, base, quote, rate } of rates) {
    const day = days.get(date + base) ?? { date, base, quotes: {} };
    day.quotes[quote] = rate;
    days.set(date + base, day);
  }
  return [...days.values()].sort((a, b) => a.date.localeCompare(b.date));
}
