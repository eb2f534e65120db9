import { z } from "zod";
import { addDays } from "../dates/calendar";
import { divideRounded, fractionOf } from "../money/arithmetic";
import { minorUnits } from "../money/currencies";
import { UNITS, fromThousandths, inUnit, toThousandths } from "./distance";
import { tierSchema } from "./rates";

/** A journey stores a copy of its rate, so that later changes to the settings do not affect it. */
export const mileageSchema = z.object({
  kind: z.literal("mileage"),
  distance: z.string(),
  vehicle: z.string(),
  unit: z.enum(UNITS),
  rate: z.string(),
  above: tierSchema.optional(),
  /** The distance that had already counted towards the person's yearly tier before this journey. */
  before: z.string(),
  /** Orders a person's journeys by submission. Null for a draft that was never submitted. */
  sent: z.int().nullable(),
});
export type Mileage = z.infer<typeof mileageSchema>;

function withinTier({ distance, above, before }: Mileage): bigint {
  const whole = toThousandths(distance);
  const room = above ? toThousandths(above.distance) - toThousandths(before) : whole;
  return room < 0n ? 0n : room < whole ? room : whole;
}

/** Splits the journey's distance by the rate that applies. */
export function partsOf(journey: Mileage): { distance: string; rate: string }[] {
  const within = withinTier(journey);
  const beyond = toThousandths(journey.distance) - within;
  return [
    ...(within > 0n ? [{ distance: fromThousandths(within), rate: journey.rate }] : []),
    ...(beyond > 0n && journey.above ? [{ distance: fromThousandths(beyond), rate: journey.above.rate }] : []),
  ];
}

/** The parts are added as exact fractions, and the sum is rounded once. */
export function mileageAmount(journey: Mileage, currency: string): number {
  let times = 0n;
  let over = 1n;
  for (const part of partsOf(journey)) {
    const rate = fractionOf(part.rate);
    [times, over] = [times * rate.over + toThousandths(part.distance) * rate.times * over, over * rate.over];
  }
  return Number(divideRounded(times * 10n ** BigInt(minorUnits(currency)), over * 1000n));
}

/**
 * Returns the distance that counts towards the tier before a journey. Journeys submitted earlier count in full. Later
 * ones count for the part that they already got at the full rate, so that lengthening an old journey cannot use the
 * tier twice.
 */
export function distanceBefore({ unit, sent }: Pick<Mileage, "unit" | "sent">, others: Mileage[]): string {
  const counted = (other: Mileage) =>
    sent === null || (other.sent ?? 0) < sent ? toThousandths(other.distance) : withinTier(other);
  return fromThousandths(others.reduce((sum, other) => sum + inUnit(counted(other), other.unit, unit), 0n));
}

/** Returns the first and last day of the mileage year that contains `day`. `start` is "MM-DD". */
export function mileageYearOf(day: string, start: string): [first: string, last: string] {
  const year = Number(day.slice(0, 4)) - (day.slice(5) < start ? 1 : 0);
  return [`${year}-${start}`, year >= 9999 ? "9999-12-31" : addDays(`${year + 1}-${start}`, -1)];
}
