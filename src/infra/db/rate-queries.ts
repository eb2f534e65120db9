import { z } from "zod";
import { addDays } from "@/domain/dates/calendar";
import { RATE_DAYS, rateOn, type DayRates, type Rate } from "@/domain/rates/convert";
import { NEARBY_DAYS } from "@/domain/rates/unusual";
import type { Db } from "./client";

const quotesSchema = z.record(z.string(), z.string());

export async function ratesBetween(db: Db, from: string, to: string): Promise<DayRates[]> {
  const rows = await db.dayRates.findMany({
    where: { date: { gte: from, lte: to } },
    orderBy: [{ date: "asc" }, { base: "asc" }],
  });
  return rows.map((row) => ({ ...row, quotes: quotesSchema.parse(JSON.parse(row.quotes)) }));
}

/** The stored rates that new rates for these days are compared with. */
export const ratesAround = (db: Db, from: string, to: string) =>
  ratesBetween(db, addDays(from, -NEARBY_DAYS), addDays(to, NEARBY_DAYS));

export type RateFinder = (from: string, date: string) => Promise<Rate | null>;

/** Looks up rates to one currency, and caches them. */
export function rateFinder(db: Db, to: string): RateFinder {
  const found = new Map<string, Rate | null>();
  return async (from, date) => {
    if (from === to) return { times: 1n, over: 1n, date };
    if (date === "") return null;
    const key = from + date;
    if (!found.has(key))
      found.set(key, rateOn(date, from, to, await ratesBetween(db, addDays(date, -RATE_DAYS), date)));
    return found.get(key) ?? null;
  };
}
