import { z } from "zod";
import { formatDay } from "../dates/calendar";
import { formatMoney } from "../money/money";
import { RATE_DAYS } from "../rates/convert";

const about = z.object({
  receipt_id: z.string(),
  employee_id: z.string(),
  currency: z.string(),
  expense_date: z.iso.date(),
});

const whySchema = z.union([
  z.object({ code: z.enum(["no_rate", "too_large", "unknown_total", "excluded"]) }),
  z.object({ code: z.literal("below_zero"), total: z.int() }),
]);
export type WhyHeld = z.infer<typeof whySchema>;

/** A run stores a code and its parameters. Older runs have a formatted `reason` instead. */
export const storedHeldSchema = z.array(
  z.union([about.extend({ why: whySchema }), about.extend({ reason: z.string() })]),
);
export type StoredHeld = z.infer<typeof storedHeldSchema>[number];

export const heldSchema = about.extend({
  reason: z.string(),
  code: z
    .enum(["no_rate", "too_large", "below_zero", "unknown_total", "excluded"])
    .describe("The reason, for a program."),
});
type Held = z.infer<typeof heldSchema>;

function reasonOf(why: WhyHeld, { currency, expense_date: date }: z.infer<typeof about>, home: string): string {
  switch (why.code) {
    case "no_rate":
      return `No rate from ${currency} to ${home} for ${formatDay(date)} or the ${RATE_DAYS} days before.`;
    case "too_large":
      return `It comes to more ${home} than one expense may. Check the rate.`;
    case "unknown_total":
      return "Its owner owes money back for an expense that is held, so their total is not known yet.";
    case "excluded":
      return "Its owner was left out of this run.";
    case "below_zero":
      return `Its owner's total is ${formatMoney(why.total, home)}, which is below zero, so it is carried on to the next run.`;
  }
}

export function presentHeld(stored: StoredHeld, home: string): Held {
  if ("reason" in stored) return { ...stored, code: stored.reason.startsWith("No rate") ? "no_rate" : "too_large" };
  const { why, ...held } = stored;
  return { ...held, reason: reasonOf(why, held, home), code: why.code };
}
