// The company's own dated rates for mileage and per diem.
import { z } from "zod";
import { formatDay, toDay } from "../dates/calendar";
import { invalid } from "../errors/errors";
import { accept, refuse, type Parsed } from "../errors/parsed";
import { minorUnits } from "../money/currencies";
import { toDecimal } from "../money/money";
import { parseAmountOrZero } from "../money/typed-amount";
import { parseRate } from "../rates/typed-rate";
import * as field from "../text/fields";
import { fold } from "../text/text";
import { UNITS, parseDistance } from "./distance";

const MAX_RATES = 1000;
const PER_DIEM_AMOUNTS = ["day", "travel_day", "breakfast", "lunch", "dinner"] as const;

export const tierSchema = z.object({ distance: z.string(), rate: z.string() });

export const mileageRateSchema = z.object({
  vehicle: z.string(),
  unit: z.enum(UNITS),
  from: z.iso.date(),
  rate: z.string().describe("A decimal in the home currency, for one unit."),
  above: tierSchema.optional().describe("The rate past this distance in a person's year."),
});
export type MileageRate = z.infer<typeof mileageRateSchema>;

export const perDiemRateSchema = z.object({
  place: z.string(),
  from: z.iso.date(),
  day: z.string().describe("A decimal in the home currency, like the rest."),
  travel_day: z.string(),
  breakfast: z.string().describe("Taken off when it was provided, like lunch and dinner."),
  lunch: z.string(),
  dinner: z.string(),
});
export type PerDiemRate = z.infer<typeof perDiemRateSchema>;

export const vehicle = field.line("vehicle", 60).meta({ example: "car" });
export const place = field.line("place", 100).meta({ example: "Germany" });
export const distance = field.numberParsedBy("distance", parseDistance);
const rate = field.numberParsedBy("rate", (typed) => parseRate(String(typed)));

const isSameName = (a: string, b: string) => fold(a) === fold(b);

function listOf<Row extends { from: string }>(row: z.ZodType<Row, unknown>, nameOf: (row: Row) => string) {
  return z
    .array(row, "Give a list of rates.")
    .max(MAX_RATES, `Give at most ${MAX_RATES} rates.`)
    .superRefine(
      (rows, context) => {
        const keys = rows.map((one) => `${fold(nameOf(one))} ${one.from}`);
        const duplicate = rows.find((_, at) => keys.indexOf(keys[at] ?? "") < at);
        if (duplicate)
          context.addIssue(`There are two rates for ${nameOf(duplicate)} from ${formatDay(duplicate.from)}.`);
      },
      { when: ({ issues }) => issues.length === 0 },
    );
}

export const typedMileageRates = listOf(
  field.jsonObject({
    vehicle,
    unit: field.oneOf(UNITS),
    from: field.day,
    rate,
    above: field
      .jsonObject({ distance, rate })
      .nullish()
      .transform((tier) => tier ?? undefined),
  }),
  (row) => row.vehicle,
);

const amount = field.amount.transform(String);

export const typedPerDiemRates = listOf(
  field.jsonObject({
    place,
    from: field.day,
    day: amount,
    travel_day: amount,
    breakfast: amount.default("0"),
    lunch: amount.default("0"),
    dinner: amount.default("0"),
  }),
  (row) => row.place,
);

function parseYearStart(typed: string): Parsed<string> {
  const [, month, day] = /^(\d\d)-(\d\d)$/.exec(typed.trim()) ?? [];
  // Validate against a non-leap year, since 29 February cannot start every year.
  return toDay(2001, Number(month), Number(day))
    ? accept(typed.trim())
    : refuse("Write the month and the day, like 04-06 for 6 April.");
}

export const yearStart = field.parsedBy("start of the year", parseYearStart).meta({ example: "04-06" });

/** Pads rates to at least the currency's number of decimals, so that 0.3 shows as 0.30. */
export function paddedMileageRates(rates: MileageRate[], home: string): MileageRate[] {
  const padded = (decimal: string) => {
    const [whole = "", fraction = ""] = decimal.split(".");
    return [whole, fraction.padEnd(minorUnits(home), "0")].filter(Boolean).join(".");
  };
  return rates.map(({ above, ...row }) => ({
    ...row,
    rate: padded(row.rate),
    ...(above && { above: { ...above, rate: padded(above.rate) } }),
  }));
}

/** Parses the amounts, which needs the home currency. Pass `decimalMark` when re-parsing stored rates. */
export const checkedPerDiemRates = (rates: PerDiemRate[], home: string, decimalMark?: "."): PerDiemRate[] =>
  rates.map((row) => {
    const amounts = PER_DIEM_AMOUNTS.map((name) => {
      const parsed = parseAmountOrZero(row[name], home, decimalMark);
      if (!parsed.ok) throw invalid({ per_diem_rates: `The ${name.replace("_", " ")} of ${row.place}: ${parsed.why}` });
      return [name, toDecimal(parsed.value, home)] as const;
    });
    return { ...row, ...Object.fromEntries(amounts) };
  });

export const ratesNamed = <Row>(rates: Row[], nameOf: (row: Row) => string, name: string) =>
  rates.filter((row) => isSameName(nameOf(row), name));

/** Removes duplicate names, ignoring case and accents, and keeps the list's order. */
export const namesIn = (names: string[]) => [...new Map(names.map((name) => [fold(name), name])).values()];

/** Returns the rate in effect on a day, or throws a 422. `fields` has the field names to report the error under. */
export function rateFor<Row extends { from: string }>(
  rates: Row[],
  nameOf: (row: Row) => string,
  wanted: { name: string; day: string },
  fields: { name: "vehicle" | "place"; day: string },
): Row {
  const kind = fields.name === "vehicle" ? "mileage" : "per diem";
  const named = ratesNamed(rates, nameOf, wanted.name).sort((a, b) => a.from.localeCompare(b.from));
  const [first] = named;
  if (!first) {
    const known = namesIn(rates.map(nameOf)).slice(0, 20);
    const remedy = known.length > 0 ? `Choose one of: ${known.join(", ")}.` : "An admin has to set one first.";
    throw invalid({ [fields.name]: `There is no ${kind} rate for ${wanted.name}. ${remedy}` });
  }
  const inForce = named.findLast(({ from }) => from <= wanted.day);
  if (inForce) return inForce;
  throw invalid({
    [fields.day]: `There is no ${kind} rate for ${nameOf(first)} on ${formatDay(wanted.day)}. The first is from ${formatDay(first.from)}.`,
  });
}
