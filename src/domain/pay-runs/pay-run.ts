import { z } from "zod";
import { LINE_KINDS } from "../balances/adjustment";
import * as field from "../text/fields";
import { heldSchema } from "./held";
import { checklistFields, warningSchema } from "./warnings";

const RUN_STATUSES = ["open", "paid", "cancelled"] as const;

export const RUN_FORMATS = ["csv", "payees", "sepa", "nacha", "xero", "quickbooks"] as const;
export type RunFormat = (typeof RUN_FORMATS)[number];

const payeeSchema = z.object({
  employee_id: z.string(),
  name: z.string(),
  total_cents: z.int(),
  receipt_ids: z.array(z.string()),
  adjustments: z
    .array(z.object({ id: z.string(), kind: z.enum(LINE_KINDS), amount_cents: z.int() }))
    .describe("They are part of the total."),
  account: z.string().nullable().describe("Masked, as it was when the run was made."),
  bank_changed_at: z.iso.datetime().nullable().describe("Set if their bank details changed since they were last paid."),
  bank_outdated: z.boolean().describe("Their bank details changed after this run froze them."),
  returned_at: z.iso.datetime().nullable().describe("Set if the bank sent their payment back."),
});

const bookedSchema = z.object({
  receipt_id: z.string(),
  employee_id: z.string(),
  name: z.string(),
  amount_cents: z.int().describe("In the run's currency."),
});

const contentsSchema = z.object({
  month: z.string(),
  currency: z.string(),
  total_cents: z.int().describe("What the payees get."),
  receipt_count: z.int().describe("The expenses that it pays or books."),
  payees: z.array(payeeSchema),
  booked: z
    .array(bookedSchema)
    .describe("What the company paid itself. It is in the ledger files, and in no bank file."),
  booked_cents: z.int(),
  held: z.array(heldSchema).describe("Approved expenses that wait for a later run."),
  ...checklistFields,
});
export type RunContents = z.infer<typeof contentsSchema>;

export const runPreviewSchema = contentsSchema.extend({
  warnings_id: z.string().describe("Send it as `acknowledge` when making the run."),
});
export type RunPreview = z.infer<typeof runPreviewSchema>;

export const payRunSchema = contentsSchema.extend({
  id: z.string(),
  reference: z.string().describe("What banks and ledgers see."),
  status: z.enum(RUN_STATUSES),
  created_at: z.iso.datetime(),
  paid_at: z.iso.datetime().nullable(),
  late_warnings: z
    .array(warningSchema)
    .describe("While it is open, what its preview would warn of now and did not then."),
  exported_at: z.iso.datetime().nullable().describe("When its bank file was first taken."),
});
export type PayRun = z.infer<typeof payRunSchema>;

export const runScopeSchema = z.object({
  month: field.month,
  exclude: z
    .array(field.employeeId, "Give a list of employee ids.")
    .max(20_000)
    .optional()
    .describe("Employee ids whose expenses are held for a later run."),
});
export type RunScope = z.infer<typeof runScopeSchema>;

export const newRunSchema = field.jsonObject({
  ...runScopeSchema.shape,
  acknowledge: z
    .string("Give the preview's warnings_id.")
    .optional()
    .describe(
      "The preview's `warnings_id`. The history records it. If the warnings have changed, the answer is a 409 `stale`.",
    ),
  total_cents: z
    .int("The total is a whole number.")
    .optional()
    .describe("The previewed total. If it has changed, the answer is a 409 `stale`."),
});
export type NewRun = z.infer<typeof newRunSchema>;

export const runStatusSchema = field.jsonObject({ status: field.oneOf(["paid", "cancelled"]) });

export const returnSchema = field.jsonObject({
  employee_id: field.employeeId,
  note: field.paragraph("note", 2000).nullish().describe("Why, as the bank says."),
});
export type Return = z.infer<typeof returnSchema>;

/** Short enough for the id field of every bank and ledger, and still unique to the run. */
export const referenceOf = (run: { id: string; month: string }) =>
  `${run.month.replace("-", "").slice(2)}-${run.id.slice(0, 8).toUpperCase()}`;

/** The payees CSV counts as the bank file for currencies that have neither SEPA nor NACHA. */
export const isBankFile = (format: unknown, currency: string) =>
  format === "sepa" || format === "nacha" || (format === "payees" && !["EUR", "USD"].includes(currency));

export const fileNotesSchema = z.object({
  payment_date: z.iso.date().describe("What a bank file asks for today, unless another date is given."),
  notes: z
    .array(z.object({ format: z.enum(RUN_FORMATS), message: z.string() }))
    .describe("Why a bank or a ledger may refuse a file."),
});
export type FileNotes = z.infer<typeof fileNotesSchema>;
