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

type Tiered = Pick<Mileage, "unit" | "above">;

const haveOneTier = (a: Tiered, b: Tiered) => a.unit === b.unit && a.above?.distance === b.above?.distance;

/**
 * Returns the distance that counts towards the tier before a journey. Journeys submitted earlier count in full. Later
 * ones count for the part that they already got at the full rate, so that lengthening an old journey cannot use the
 * tier twice. So do all of them while a rejection has left part of the tier unused, which this journey then gets.
 */
export function distanceBefore(journey: Tiered & Pick<Mileage, "sent">, others: Mileage[]): string {
  const { unit, sent, above } = journey;
  const total = (counted: (other: Mileage) => bigint) =>
    others.reduce((sum, other) => sum + inUnit(counted(other), other.unit, unit), 0n);
  const inOrder = (other: Mileage) =>
    sent === null || (other.sent ?? 0) < sent ? toThousandths(other.distance) : withinTier(other);
  const atFullRate = total((other) => (haveOneTier(journey, other) ? withinTier(other) : inOrder(other)));
  return fromThousandths(above && atFullRate < toThousandths(above.distance) ? atFullRate : total(inOrder));
}

/**
 * The distance that a person's journeys of one year get at the full rate, and the one that they should. It is undefined
 * where these agree, or where their tiers differ, since the order then matters by design.
 */
export function tierMismatch(journeys: Mileage[]): { given: string; due: string; unit: string } | undefined {
  const tiered = journeys.filter(({ above }) => above);
  const [first] = tiered;
  if (!first?.above || !tiered.every((journey) => haveOneTier(first, journey))) return undefined;
  const given = tiered.reduce((sum, journey) => sum + withinTier(journey), 0n);
  const driven = tiered.reduce((sum, { distance }) => sum + toThousandths(distance), 0n);
  const tier = toThousandths(first.above.distance);
  const due = driven < tier ? driven : tier;
  return given === due ? undefined : { given: fromThousandths(given), due: fromThousandths(due), unit: first.unit };
}

/** Returns the first and last day of the mileage year that contains `day`. `start` is "MM-DD". */
export function mileageYearOf(day: string, start: string): [first: string, last: string] {
  const year = Number(day.slice(0, 4)) - (day.slice(5) < start ? 1 : 0);
  return [`${year}-${start}`, year >= 9999 ? "9999-12-31" : addDays(`${year + 1}-${start}`, -1)];
}
