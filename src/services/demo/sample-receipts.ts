import { addDays, addMonths, monthOf } from "@/domain/dates/calendar";
import { blankClaim, type Claim } from "@/domain/expenses/claim";
import { SHOPS, type Shop } from "./sample-shops";

export interface SampleReceipt {
  number: number;
  shop: Shop;
  lines: [name: string, price: number][];
  tax: number;
  claim: Claim & { amount: number };
}

export type Random = (below: number) => number;

/** Seeded, so that the demo is reproducible. */
export function seededRandom(seed: number): Random {
  return (below) => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    return Math.floor((seed / 2 ** 32) * below);
  };
}

export const pick = <Item>(items: readonly Item[], random: Random) => items[random(items.length)] as Item;

/** Returns `count` days, oldest first: `recent` of them in the last three weeks, and the rest spread over 36 months. */
export function sampleDays(count: number, recent: number, today: string): string[] {
  const days = [today];
  const first = `${addMonths(monthOf(today), -35)}-01`;
  for (let day = today; day > first;) days.push((day = addDays(day, -1)));
  const spread = (many: number, span: number) =>
    Array.from({ length: many }, (_, index) => days[Math.floor((index * (span - 1)) / Math.max(1, many - 1))] ?? today);
  return [...spread(count - recent, days.length), ...spread(recent, 21)].sort();
}

export function sampleReceipt(number: number, expenseDate: string, random: Random): SampleReceipt {
  // Most spending is in the home currency.
  const shop = pick(random(3) === 0 ? SHOPS : SHOPS.filter(({ currency }) => currency === "USD"), random);
  const lines = Object.entries(shop.goods)
    .filter((_, index) => index === 0 || random(2) === 0)
    .map(([name, price]): [string, number] => [name, price + 5 * random(Math.ceil(price / 25))]);
  return sampleOf(number, expenseDate, shop, lines, pick(shop.purposes, random));
}

export function sampleOf(
  number: number,
  expenseDate: string,
  shop: Shop,
  lines: SampleReceipt["lines"],
  description: string,
): SampleReceipt {
  const subtotal = lines.reduce((sum, [, price]) => sum + price, 0);
  const tax = Math.round((subtotal * shop.tax[1]) / 100);
  const { name: merchant, currency, category } = shop;
  const claim = {
    ...blankClaim(currency),
    merchant,
    amount: subtotal + tax,
    currency,
    expenseDate,
    category,
    description,
  };
  return { number, shop, lines, tax, claim };
}
