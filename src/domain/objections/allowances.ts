import type { Meal } from "../allowances/meals";
import { overlaps } from "../allowances/per-diem";
import { businessLines, splitLines } from "../expenses/lines";
import { hoursOn } from "../reading/same-paper";
import { fold } from "../text/text";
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

const BREAKFAST = /breakfast|fruhstuck|petit.dejeuner|desayuno/;
const LUNCH_FROM = 11;
const DINNER_FROM = 17;

/** Which meals of the day it can be, by its papers' words and times. */
function mealsOf(expense: Examined): Meal[] {
  const papers = papersOf(expense);
  const hours = papers.flatMap(hoursOn);
  const byHour = hours.map((hour): Meal => (hour < LUNCH_FROM ? "breakfast" : hour < DINNER_FROM ? "lunch" : "dinner"));
  const named: Meal[] = papers.some(({ text }) => BREAKFAST.test(fold(text))) ? ["breakfast"] : [];
  // A till may print the hour after noon with "pm", so a morning's hour may also be the evening's.
  const mayBeLater = hours.length === 0 || papers.some(({ text }) => /\d ?p\.?m\b/i.test(text));
  return [...named, ...byHour, ...(mayBeLater ? (["lunch", "dinner"] as const) : [])];
}

/** A meal that is marked as provided has been taken off its day. */
export function mealInPerDiem(meal: Examined, { allowance, ownerKey, status }: Examined): Objection | undefined {
  if (allowance?.kind !== "per_diem" || ownerKey !== meal.ownerKey || [status, meal.status].includes("rejected"))
    return undefined;
  const dates = datesOf(meal.expenseDate, papersOf(meal));
  const isPaid = allowance.days.some(
    ({ date, amount_cents, provided }) =>
      dates.includes(date) && amount_cents > 0 && !mealsOf(meal).some((one) => provided.includes(one)),
  );
  return isPaid && isMeal(meal) ? { code: "meal_in_per_diem" } : undefined;
}
