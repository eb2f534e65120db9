// A month's totals in the home currency.
// The monthly report keeps currencies separate, so it cannot say what someone is owed.
import { z } from "zod";

/** An approved expense is owed until a run has paid it. */
export const STAGES = ["draft", "pending_review", "rejected", "paid", "owed"] as const;
export type Stage = (typeof STAGES)[number];

const sumSchema = z.object({
  amount_cents: z.int().describe("In the home currency. It leaves out what has no rate."),
  originals: z.array(z.object({ currency: z.string(), amount_cents: z.int(), has_rate: z.boolean() })),
});
export type Sum = z.infer<typeof sumSchema>;

const stagesSchema = z.partialRecord(z.enum(STAGES), sumSchema);
export type Stages = z.infer<typeof stagesSchema>;

const spendingSchema = z.array(z.object({ name: z.string(), amount_cents: z.int() }));
export type Spending = z.infer<typeof spendingSchema>;

export const overviewSchema = z.object({
  month: z.string(),
  currency: z.string(),
  people: z
    .array(z.object({ employee_id: z.string(), name: z.string(), count: z.int(), stages: stagesSchema }))
    .describe(
      "What passes between the company and each person. Personal lines and what the company paid are not owed.",
    ),
  total: stagesSchema,
  categories: spendingSchema.describe(
    "The company's spending by line, whoever paid. Without a status filter, of what is in review or approved.",
  ),
  projects: spendingSchema.describe('The same, with "" for no project.'),
  company_paid_cents: z.int().describe("The part of that spending which the company paid itself."),
  missing_rates: z.array(z.object({ currency: z.string(), date: z.iso.date(), count: z.int() })),
});
export type Overview = z.infer<typeof overviewSchema>;

/** Adds an amount to a stage. `inHome` is null where there is no rate. */
export function addTo(stages: Stages, stage: Stage, currency: string, amount: number, inHome: number | null): void {
  const sum = (stages[stage] ??= { amount_cents: 0, originals: [] });
  const hasRate = inHome !== null;
  const original = sum.originals.find((one) => one.currency === currency && one.has_rate === hasRate);
  if (original) original.amount_cents += amount;
  else sum.originals.push({ currency, amount_cents: amount, has_rate: hasRate });
  sum.amount_cents += inHome ?? 0;
}
