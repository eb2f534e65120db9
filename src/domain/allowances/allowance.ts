// Mileage and per diem are allowances: their amount is computed from the company's rates, never entered.
import { z } from "zod";
import { invalid } from "../errors/errors";
import type { Claim } from "../expenses/claim";
import { MAX_AMOUNT, formatMoney } from "../money/money";
import * as field from "../text/fields";
import { UNITS } from "./distance";
import { MEALS, type Meal } from "./meals";
import { mileageAmount, mileageSchema, partsOf } from "./mileage";
import { perDiemAmount, perDiemSchema, stayOf } from "./per-diem";
import { distance, place, tierSchema, vehicle } from "./rates";

export const KINDS = ["receipt", "mileage", "per_diem"] as const;
export type Kind = (typeof KINDS)[number];

export const allowanceSchema = z.discriminatedUnion("kind", [mileageSchema, perDiemSchema]);
export type Allowance = z.infer<typeof allowanceSchema>;

const PROVIDED = `Give the meals of each day, like {"2026-03-03": ["breakfast"]}.`;

const provided = z
  .record(z.string(), z.array(field.oneOf(MEALS), PROVIDED).max(10, PROVIDED), PROVIDED)
  .transform((typed, context) => {
    const meals: Record<string, Meal[]> = {};
    for (const [written, ofDay] of Object.entries(typed)) {
      const { data: day, error } = field.day.safeParse(written);
      if (!day) context.addIssue(error?.issues[0]?.message ?? PROVIDED);
      else if (ofDay.length > 0) meals[day] = [...(meals[day] ?? []), ...ofDay];
    }
    return meals;
  });

export const mileageFields = {
  distance: distance.meta({ description: "In the unit of the vehicle's rate.", example: "12,5" }),
  vehicle,
};

export const perDiemFields = {
  place,
  start: field.day,
  end: field.day,
  provided: provided.describe("The meals that were provided, by day."),
};

export const allowanceFields = { ...mileageFields, ...perDiemFields };
export type AllowanceField = keyof typeof allowanceFields;

export const publicMileageSchema = z.object({
  distance: z.string(),
  unit: z.enum(UNITS),
  vehicle: z.string(),
  parts: z.array(tierSchema).describe("The distance at each rate."),
  distance_before: z
    .string()
    .nullable()
    .describe("Where the rate has a tier, what counted towards it earlier in the year."),
});

export const publicPerDiemSchema = perDiemSchema
  .omit({ kind: true })
  .extend({ provided: z.record(z.string(), z.array(z.enum(MEALS))) });

export function publicAllowance(allowance: Allowance | null) {
  const journey = allowance?.kind === "mileage" ? allowance : null;
  return {
    kind: allowance?.kind ?? ("receipt" as Kind),
    mileage: journey && {
      distance: journey.distance,
      unit: journey.unit,
      vehicle: journey.vehicle,
      parts: partsOf(journey),
      distance_before: journey.above ? journey.before : null,
    },
    per_diem: allowance?.kind === "per_diem" ? { ...stayOf(allowance), days: allowance.days } : null,
  };
}

/**
 * Returns the claim with the amount, currency and merchant derived from its allowance. A per diem also sets the date.
 */
export function withAllowance(claim: Claim, allowance: Allowance, currency: string): Claim {
  const isMileage = allowance.kind === "mileage";
  const amount = isMileage ? mileageAmount(allowance, currency) : perDiemAmount(allowance);
  if (amount > MAX_AMOUNT)
    throw invalid({
      [isMileage ? "distance" : "end"]: `This comes to more than ${formatMoney(MAX_AMOUNT, currency)}.`,
    });
  const merchant = isMileage ? `Mileage, ${allowance.vehicle}` : `Per diem, ${allowance.place}`;
  return {
    ...claim,
    allowance,
    amount,
    currency,
    merchant,
    expenseDate: isMileage ? claim.expenseDate : allowance.end,
  };
}
