import { formatDay } from "../dates/calendar";
import type { Expense } from "../expenses/expense";
import { decimalMarkOf, formatAmount } from "../money/money";
import { counted } from "../text/text";

/** One step of a calculation. Mileage is rounded only once, on the total, so its steps have no amounts. */
export interface Step {
  what: string;
  how: string;
  amount: number | null;
}

type Day = NonNullable<Expense["per_diem"]>["days"][number];

const isAlike = (a: Day, b: Day) => JSON.stringify({ ...a, date: "" }) === JSON.stringify({ ...b, date: "" });

function perDiemSteps(days: Day[], money: (minor: number) => string): Step[] {
  const stretches: { first: Day; last: Day; count: number }[] = [];
  for (const day of days) {
    const stretch = stretches.at(-1);
    if (stretch && isAlike(stretch.first, day)) Object.assign(stretch, { last: day, count: stretch.count + 1 });
    else stretches.push({ first: day, last: day, count: 1 });
  }
  return stretches.map(({ first, last, count }) => {
    const less =
      first.provided.length > 0
        ? `, less ${money(first.rate_cents - first.amount_cents)} for ${new Intl.ListFormat("en-GB").format(first.provided)}`
        : "";
    return {
      what: count === 1 ? formatDay(first.date) : `${formatDay(first.date)} to ${formatDay(last.date)}`,
      how: `${counted(count, first.travel_day ? "travel day" : "day")} at ${money(first.rate_cents)}${less}`,
      amount: count * first.amount_cents,
    };
  });
}

/** Explains how a mileage or per diem amount was calculated. Both the pages and the monthly PDF show this. */
export function workingsOf(
  { mileage, per_diem: stay, currency }: Pick<Expense, "mileage" | "per_diem" | "currency">,
  locale = "en",
): Step[] {
  if (stay) return perDiemSteps(stay.days, (minor) => formatAmount(minor, currency, locale));
  if (!mileage) return [];
  const { unit, parts, distance_before: before } = mileage;
  const number = (decimal: string) => decimal.replace(".", decimalMarkOf(locale));
  const earlier = before && before !== "0" ? `After ${number(before)} ${unit} earlier in the year` : "";
  return parts.map(({ distance, rate }, place) => ({
    what: `${number(distance)} ${unit} × ${number(rate)} ${currency}`,
    how: place === 0 ? earlier : "Past the yearly distance",
    amount: null,
  }));
}
