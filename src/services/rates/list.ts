import { addDays } from "@/domain/dates/calendar";
import type { Actor } from "@/domain/people/actor";
import { requirePermission } from "@/domain/people/permissions";
import { RATE_DAYS, rateInDigits, rateOn } from "@/domain/rates/convert";
import { read } from "@/infra/db/client";
import { ratesBetween } from "@/infra/db/rate-queries";
import { companyOf } from "../company/company";

/** Returns each currency's rate for an expense dated `day`, which defaults to the latest day with rates. */
export async function ratesOn(actor: Actor, day?: string) {
  requirePermission(actor, "manage:rates");
  const { home_currency: home } = await companyOf(read());
  const date = day ?? (await read().dayRates.findFirst({ orderBy: { date: "desc" } }))?.date ?? null;
  if (!date) return { date, rates: [] };
  const known = await ratesBetween(read(), addDays(date, -RATE_DAYS), date);
  const currencies = new Set(known.flatMap(({ base, quotes }) => [base, ...Object.keys(quotes)]));
  const rates = [...currencies].sort().flatMap((currency) => {
    const rate = currency === home ? null : rateOn(date, currency, home, known);
    return rate ? [{ base: currency, quote: home, rate: rateInDigits(rate), date: rate.date }] : [];
  });
  return { date, rates };
}
