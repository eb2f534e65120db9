import { overlaps } from "../allowances/per-diem";
import { businessLines, splitLines } from "../expenses/lines";
import { datesOf } from "./evidence";
import { papersOf, type Examined } from "./examined";
import type { Objection } from "./objection";

/** Colleagues on one trip rightly claim the same allowance, so allowances are compared with their owner's alone. */
export function sameAllowance(a: Examined, b: Examined): Objection | undefined {
  const [one, other] = [a.allowance, b.allowance];
  if (a.ownerKey !== b.ownerKey) return undefined;
  if (one?.kind === "per_diem" && other?.kind === "per_diem")
    return overlaps(one, other) ? { code: "same_days" } : undefined;
  if (one?.kind === "mileage" && other?.kind === "mileage")
    return a.expenseDate === b.expenseDate && one.distance === other.distance ? { code: "same_journey" } : undefined;
}

const MEALS = /meal|food|lunch|dinner|breakfast|restaurant|bewirtung|verpflegung|repas|comida/;

/** The paper counts too, or a meal could pass under another category. */
export const isMeal = (expense: Examined) =>
  !expense.allowance &&
  !expense.isRefund &&
  businessLines(splitLines(expense)).some(
    ({ category }) => MEALS.test(category) || papersOf(expense).some(({ details }) => details.category === "meals"),
  );

/** A day on which a meal is marked as provided has had it taken off. */
export function mealInPerDiem(meal: Examined, { allowance, ownerKey, status }: Examined): Objection | undefined {
  if (allowance?.kind !== "per_diem" || ownerKey !== meal.ownerKey || [status, meal.status].includes("rejected"))
    return undefined;
  const dates = datesOf(meal.expenseDate, papersOf(meal));
  const isPaidInFull = allowance.days.some(
    (day) => dates.includes(day.date) && day.amount_cents > 0 && day.provided.length === 0,
  );
  return isPaidInFull && isMeal(meal) ? { code: "meal_in_per_diem" } : undefined;
}
