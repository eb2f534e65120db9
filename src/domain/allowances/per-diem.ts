import { z } from "zod";
import { daysFrom, formatDay } from "../dates/calendar";
import { invalid } from "../errors/errors";
import { sum } from "../money/arithmetic";
import { fromDecimal } from "../money/typed-amount";
import { MAX_PER_DIEM_DAYS, MEALS, type Meal } from "./meals";
import { rateFor, type PerDiemRate } from "./rates";

export const perDiemSchema = z.object({
  kind: z.literal("per_diem"),
  place: z.string(),
  start: z.iso.date(),
  end: z.iso.date(),
  days: z.array(
    z.object({
      date: z.iso.date(),
      travel_day: z.boolean(),
      provided: z.array(z.enum(MEALS)),
      rate_cents: z.int(),
      amount_cents: z.int().describe("The rate less the provided meals, and never below 0."),
    }),
  ),
});
export type PerDiem = z.infer<typeof perDiemSchema>;

export interface Stay {
  place: string;
  start: string;
  end: string;
  provided: Record<string, Meal[]>;
}

export const stayOf = ({ place, start, end, days }: PerDiem): Stay => ({
  place,
  start,
  end,
  provided: Object.fromEntries(
    days.filter(({ provided }) => provided.length > 0).map(({ date, provided }) => [date, provided]),
  ),
});

/** Each day uses the rate in effect on that day. The first and last days are travel days. */
export function perDiemOf({ place, start, end, provided }: Stay, rates: PerDiemRate[], currency: string): PerDiem {
  if (end < start) throw invalid({ end: `The last day is before the first, ${formatDay(start)}.` });
  const dates = daysFrom(start, end, MAX_PER_DIEM_DAYS);
  if (dates.at(-1) !== end) throw invalid({ end: `One per diem can cover at most ${MAX_PER_DIEM_DAYS} days.` });
  const outside = Object.keys(provided).find((date) => !dates.includes(date));
  if (outside) throw invalid({ provided: `${formatDay(outside)} is not one of the days away.` });

  const rateOn = (day: string) =>
    rateFor(rates, (row) => row.place, { name: place, day }, { name: "place", day: "start" });
  const minor = (decimal: string) => fromDecimal(decimal, currency) ?? 0;
  const days = dates.map((date) => {
    const rate = rateOn(date);
    const isTravelDay = date === start || date === end;
    const meals = MEALS.filter((meal) => provided[date]?.includes(meal));
    const full = minor(isTravelDay ? rate.travel_day : rate.day);
    const amount = Math.max(0, full - sum(meals.map((meal) => minor(rate[meal]))));
    return { date, travel_day: isTravelDay, provided: meals, rate_cents: full, amount_cents: amount };
  });
  return { kind: "per_diem", place: rateOn(start).place, start, end, days };
}

export const perDiemAmount = ({ days }: PerDiem) => sum(days.map(({ amount_cents }) => amount_cents));

export const overlaps = (a: PerDiem, b: PerDiem) => a.start <= b.end && b.start <= a.end;
