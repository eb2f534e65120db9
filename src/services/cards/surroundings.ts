import { SUGGESTED_DAYS, comparer, type Charge, type Purchase } from "@/domain/cards/fit";
import { addDays } from "@/domain/dates/calendar";
import type { Db } from "@/infra/db/client";
import { rateFinder } from "../rates/find";

/** The days in which partners of these days can lie. With a `reach` of 2, their rivals lie there too. */
export function daysAround(days: string[], reach: number): [from: string, to: string] | undefined {
  const sorted = days.filter(Boolean).sort();
  const [first, last] = [sorted[0], sorted.at(-1)];
  return first && last ? [addDays(first, -reach * SUGGESTED_DAYS), addDays(last, reach * SUGGESTED_DAYS)] : undefined;
}

/** Looks up the rates that comparing these will need. */
export async function comparerFor(db: Db, home: string, lines: Charge[], purchases: Purchase[]) {
  const [findRate, rates] = [rateFinder(db, home), new Map<string, number | undefined>()];
  const billed = [...new Set(lines.map(({ currency }) => currency))];
  for (const { currency: own, expenseDate: day } of purchases) {
    if (billed.every((currency) => currency === own)) continue;
    for (const currency of [own, ...billed].filter((one) => !rates.has(one + day))) {
      const rate = await findRate(currency, day);
      rates.set(currency + day, rate ? Number(rate.times) / Number(rate.over) : undefined);
    }
  }
  return comparer({ home, toHome: (currency, day) => rates.get(currency + day) });
}
