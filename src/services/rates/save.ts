import { addDays } from "@/domain/dates/calendar";
import type { Changes } from "@/domain/history/history";
import { fractionOf } from "@/domain/money/arithmetic";
import type { Actor } from "@/domain/people/actor";
import { requirePermission } from "@/domain/people/permissions";
import { byDay } from "@/domain/rates/by-day";
import { RATE_DAYS, type DayRates } from "@/domain/rates/convert";
import type { OneRate, RatesSaved } from "@/domain/rates/typed-rate";
import { unusualRateChecker } from "@/domain/rates/unusual";
import { read } from "@/infra/db/client";
import { ratesAround, ratesBetween } from "@/infra/db/rate-queries";
import { record } from "../history/record";
import { writeAndSettle } from "../settle/settle";

const MAX_IN_HISTORY = 50;

/** Merges new rates into the stored ones. A rate also replaces that day's inverse rate, unless both are given. */
function merge(stored: DayRates[], given: DayRates[]) {
  const days = new Map(stored.map((day) => [day.date + day.base, day]));
  const touched = new Set<DayRates>();
  const changes: Changes = {};
  let count = 0;
  let changed = 0;
  function set(day: DayRates, quote: string, rate: string | null) {
    if (Object.keys(changes).length < MAX_IN_HISTORY)
      changes[`${day.date} ${day.base}/${quote}`] = { from: day.quotes[quote] ?? null, to: rate };
    if (rate) day.quotes[quote] = rate;
    else delete day.quotes[quote];
    touched.add(day);
  }
  const givenDays = new Map(given.map((day) => [day.date + day.base, day]));
  for (const { date, base, quotes } of given) {
    const day = days.get(date + base) ?? { date, base, quotes: {} };
    days.set(date + base, day);
    for (const [quote, rate] of Object.entries(quotes)) {
      count++;
      const inverse = givenDays.get(date + quote)?.quotes[base] ? undefined : days.get(date + quote);
      if (day.quotes[quote] === rate && !inverse?.quotes[base]) continue;
      changed++;
      set(day, quote, rate);
      if (inverse?.quotes[base]) set(inverse, base, null);
    }
  }
  return { touched: [...touched], changes, count, changed };
}

/** Saves all the rates in one transaction. `given` must be sorted by date. */
export function saveRates(
  actor: Actor,
  given: DayRates[],
  action: "typed" | "imported" | "fetched",
): Promise<RatesSaved> {
  const [from = "", to = ""] = [given[0]?.date, given.at(-1)?.date];
  return writeAndSettle(async ({ tx, causes }) => {
    const stored = await ratesBetween(tx, from, to);
    const { touched, changes, count, changed } = merge(stored, given);
    if (changed === 0) return { count, changed, from, to };

    const known = new Set(stored);
    const asRow = (day: DayRates) => ({ ...day, quotes: JSON.stringify(day.quotes) });
    await tx.dayRates.createMany({ data: touched.filter((day) => !known.has(day)).map(asRow) });
    for (const { quotes, ...date_base } of touched.filter((day) => known.has(day)).map(asRow)) {
      await tx.dayRates.update({ where: { date_base }, data: { quotes } });
    }
    if (Object.keys(changes).length === MAX_IN_HISTORY)
      changes.in_all = { from: null, to: `${changed} rates from ${from} to ${to}` };
    await record(tx, actor, { subject: "rates", subjectId: "rates", action, changes });
    const days = touched.map(({ date }) => date).sort();
    causes.push({ fact: "rates", from: days[0] ?? from, to: addDays(days.at(-1) ?? to, RATE_DAYS) });
    return { count, changed, from, to };
  });
}

export async function setRate(actor: Actor, rate: OneRate): Promise<RatesSaved> {
  requirePermission(actor, "manage:rates");
  const { date, base, quote } = rate;
  const saved = await saveRates(actor, byDay([rate]), "typed");
  const judge = unusualRateChecker(await ratesAround(read(), date, date), quote);
  const expected = judge(base, { ...fractionOf(rate.rate), date, parts: [rate] });
  return expected
    ? { ...saved, warning: `This rate is unusual: 1 ${base} is about ${expected} ${quote}. It is saved all the same.` }
    : saved;
}
