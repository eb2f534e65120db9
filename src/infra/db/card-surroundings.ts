import { SUGGESTED_DAYS, comparer, type Purchase } from "@/domain/cards/fit";
import { addDays } from "@/domain/dates/calendar";
import { RATE_DAYS, rateOn } from "@/domain/rates/convert";
import type { Charge } from "@/domain/statements/statement";
import { candidatesBetween } from "./card-candidates";
import { linesBetween } from "./card-queries";
import type { Db } from "./client";
import { ratesBetween } from "./rate-queries";

/** The days in which partners of these days can lie. With a `reach` of 2, their rivals lie there too. */
export function daysAround(days: string[], reach: number): [from: string, to: string] | undefined {
  const sorted = days.filter(Boolean).sort();
  const first = sorted[0];
  const last = sorted.at(-1);
  return first && last ? [addDays(first, -reach * SUGGESTED_DAYS), addDays(last, reach * SUGGESTED_DAYS)] : undefined;
}

/** Loads the rates that comparing these may need, and works each out when it is first asked for. */
export async function loadComparer(db: Db, home: string, lines: Charge[], purchases: Purchase[]) {
  const billed = [...new Set(lines.map(({ currency }) => currency))];
  const days = purchases
    .filter(({ currency }) => billed.some((other) => other !== currency))
    .map(({ expenseDate }) => expenseDate)
    .sort();
  const stored = days[0] ? await ratesBetween(db, addDays(days[0], -RATE_DAYS), days.at(-1) ?? "") : [];
  const rates = new Map<string, number | undefined>();
  function toHome(currency: string, day: string): number | undefined {
    if (currency === home) return 1;
    if (!rates.has(currency + day)) {
      const rate = rateOn(day, currency, home, stored);
      rates.set(currency + day, rate ? Number(rate.times) / Number(rate.over) : undefined);
    }
    return rates.get(currency + day);
  }
  return comparer({ home, toHome });
}

export async function surroundingsOf(tx: Db, owners: string[], days: string[], reach: number) {
  const range = daysAround(days, reach);
  const lines = range ? await linesBetween(tx, owners, ...range) : [];
  return { lines, expenses: range ? await candidatesBetween(tx, owners, ...range) : [] };
}
