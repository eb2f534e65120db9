import { z } from "zod";
import * as field from "../text/fields";

export const ADJUSTMENT_KINDS = ["advance", "repayment", "write_off"] as const;

/** Once an advance is paid it is owed back, and a later run recovers it. */
export const LINE_KINDS = [...ADJUSTMENT_KINDS, "recovery"] as const;
export type LineKind = (typeof LINE_KINDS)[number];

export const ADJUSTMENT_WORDS: Record<LineKind, string> = {
  advance: "Advance",
  recovery: "Advance set against expenses",
  repayment: "Paid back",
  write_off: "Written off",
};

/** The advances among these parts that pay money out. One that was cancelled after it came back is only reversed. */
export const payingAdvances = <Part extends { id: string; kind: LineKind }>(parts: Part[]) =>
  parts.filter(({ id, kind }) => kind === "advance" && !parts.some((one) => one.id === id && one.kind === "recovery"));

export const newAdjustmentSchema = field.jsonObject({
  kind: field.oneOf(ADJUSTMENT_KINDS),
  amount: field.amount.describe("In the home currency."),
  note: field.paragraph("note", 500).nullish().describe("What it is for. The person sees it, and so does the ledger."),
});
export type NewAdjustment = z.infer<typeof newAdjustmentSchema>;

export const adjustmentSchema = z.object({
  id: z.string(),
  employee_id: z.string(),
  kind: z.enum(ADJUSTMENT_KINDS),
  amount_cents: z.int(),
  currency: z.string(),
  note: z.string(),
  created_at: z.iso.datetime(),
  state: z
    .enum(["waiting", "in_run", "owed", "settled", "cancelled"])
    .describe("An advance is `owed` from when it is paid until a run has set it against expenses."),
});
export type Adjustment = z.infer<typeof adjustmentSchema>;

export const balanceSchema = z.object({
  employee_id: z.string(),
  name: z.string(),
  currency: z.string(),
  to_pay_cents: z
    .int()
    .describe("All that is approved and in no run, with adjustments. It is below zero for someone who owes."),
  in_run_cents: z.int().describe("What open runs pay them."),
  in_review_cents: z.int(),
  unconverted: z.int().describe("How many of their expenses are left out of these sums, for lack of a rate."),
});
export type Balance = z.infer<typeof balanceSchema>;
