import { z } from "zod";
import {
  KINDS,
  allowanceFields,
  mileageFields,
  perDiemFields,
  publicMileageSchema,
  publicPerDiemSchema,
} from "../allowances/allowance";
import { STATUSES } from "../approvals/status";
import { PLACED_FIELDS, SOURCES, UNSURE_FIELDS } from "../reading/reading";
import * as field from "../text/fields";
import { READ_FIELDS } from "./claim";
import { namesWith, type AnswerName, type NameWith } from "./fields";
import { MAX_FILES } from "./limits";
import { PAYERS } from "./lines";
import { claimFields } from "./typed-claim";

const FLAG_KINDS = [
  "duplicate_file",
  "duplicate_image",
  "duplicate_claim",
  "amount_mismatch",
  "future_date",
  "policy",
  "unreadable",
  "charged",
  "no_receipt",
  "refund",
  "company_card",
  "not_a_receipt",
  "date_mismatch",
  "currency_mismatch",
  "tax_mismatch",
  "per_diem",
  "raised",
] as const;
export type FlagKind = (typeof FLAG_KINDS)[number];

const flagSchema = z.object({
  id: z.string().describe("It changes when what the flag says does."),
  kind: z.enum(FLAG_KINDS),
  message: z.string(),
  receipt_id: z.string().optional().describe("The expense that this may be a copy of."),
  taken_back: z.boolean().optional().describe("That expense was sent, and is a draft again."),
});
export type Flag = z.infer<typeof flagSchema>;

const regionSchema = z.object({ page: z.int(), x: z.number(), y: z.number(), width: z.number(), height: z.number() });

const readingSchema = z.object({
  status: z.enum(["pending", "done", "failed"]).describe("Pending while any file is, and failed if all have."),
  merchant: z.string().nullable(),
  expense_date: z.iso.date().nullable(),
  amount_cents: z
    .int()
    .nullable()
    .describe("In the currency that was read or else in the expense's, and negative for a refund."),
  tax_cents: z.int().nullable(),
  currency: z.string().nullable(),
  check: z
    .enum(["pending", "agrees", "differs", "unchecked"])
    .nullable()
    .describe("Whether the claimed amount matches the receipt. It is null where there is no paper to check."),
  source: z.enum(SOURCES).nullable().describe("What the total was read from. `code` is a fiscal QR code."),
  unsure: z.array(z.enum(UNSURE_FIELDS)).describe("The fields that may have been misread."),
  regions: z
    .array(regionSchema.extend({ field: z.enum([...PLACED_FIELDS, "amount"]), file_id: z.string() }))
    .describe("Where each value stands."),
  total_region: regionSchema.nullable().describe("Where the total stands, in shares of that page's preview."),
  file_id: z.string().nullable().describe("The file that the total was read from."),
});

const fileSchema = z.object({
  id: z.string(),
  original_filename: z.string(),
  content_type: z.string(),
  file_size: z.int(),
  checksum_sha256: z.string(),
});
export type ExpenseFile = z.infer<typeof fileSchema>;

const lineSchema = z.object({
  amount_cents: z.int().nullable().describe("Null only in a draft that has no amount."),
  category: z.string(),
  project: z.string(),
  tax_cents: z.int().nullable(),
  personal: z.boolean(),
});

const frozenSchema = z
  .object({ amount_cents: z.int(), currency: z.string(), rate: z.string(), rate_date: z.iso.date() })
  .nullable();

export const expenseSchema = z.object({
  id: z.string().regex(/^[0-9a-f]{32}$/),
  employee_id: z.string(),
  employee_name: z.string(),
  merchant: z.string().nullable().describe("Null only in a draft, like the amount and the date."),
  amount_cents: z.int().nullable().describe("In the currency's ISO 4217 minor unit, and negative for a refund."),
  currency: z.string(),
  expense_date: z.iso.date().nullable(),
  category: z.string(),
  description: z.string(),
  kind: z.enum(KINDS),
  mileage: publicMileageSchema.nullable(),
  per_diem: publicPerDiemSchema.nullable(),
  refund: z.boolean(),
  tax_cents: z.int().nullable().describe("Null if it is not known."),
  charged_cents: z.int().nullable().describe("What a foreign expense really cost, in the home currency."),
  project: z.string(),
  trip: z.string(),
  paid_by: z.enum(PAYERS),
  lines: z.array(lineSchema).describe("At least one, and they add up to the amount."),
  owed_cents: z.int().nullable().describe("The amount less its personal lines. If the company paid, 0 less those."),
  files: z.array(fileSchema),
  mail: z
    .object({ from: z.string(), subject: z.string() })
    .nullable()
    .describe("The mail that it came in. Its sender can be forged."),
  original_filename: z.string().describe("Of the first file, like the next four. With no file they are empty or 0."),
  stored_path: z.string(),
  content_type: z.string(),
  file_size: z.int(),
  checksum_sha256: z.string(),
  status: z.enum(STATUSES),
  waiting_for: z
    .object({
      step: z.enum(["manager", "finance"]),
      employee_id: z.string().nullable().describe("The manager's. It is null for finance."),
      name: z.string().nullable(),
      since: z.iso.datetime(),
    })
    .nullable()
    .describe("Where it is while it is `pending_review`."),
  auto_approved: z.boolean().describe("Whether it stands approved without a person."),
  entered_by: z
    .string()
    .nullable()
    .describe("The key of the assistant who entered it, if one did: their employee id in lower case."),
  notes: z.string().nullable().describe("The reviewer's note."),
  version: z.int().describe("Goes up with each change that a person makes."),
  created_at: z.iso.datetime(),
  submitted_at: z.iso.datetime().nullable().describe("When it was first sent for review."),
  flags: z.array(flagSchema).describe("Complete once reading is no longer pending."),
  reading: readingSchema,
  read_fields: z.array(z.enum(READ_FIELDS)).describe("The fields that were filled in for a draft, and not typed."),
  pay_run_id: z.string().nullable(),
  paid_at: z.iso.datetime().nullable(),
  payout: frozenSchema.describe("What a pay run pays its owner for it, or takes off, in the home currency."),
  booking: frozenSchema.describe("If the company paid, what a pay run books against the card's account."),
} satisfies Record<AnswerName, z.ZodType> & z.ZodRawShape);
export type Expense = z.infer<typeof expenseSchema>;

/** An upload's form fields, in addition to those of the claim. */
export const uploadOptions = z.object({
  employee_id: field.employeeId.optional().describe("The caller if left out; required with the service key."),
  draft: field.yesNo.optional().describe("With true, only the file is needed."),
});

const version = z
  .int("The version is a whole number.")
  .nullish()
  .describe("The version that you saw. If the expense has changed since, the answer is a 409 `stale`.");

/**
 * Returns the same fields, accepting any value.
 * They are validated later, once the expense and the company are loaded, so that all errors are reported together.
 */
const unvalidated = <Name extends string>(fields: Record<Name, unknown>) =>
  Object.fromEntries(Object.keys(fields).map((name) => [name, z.unknown().optional()])) as Record<
    Name,
    z.ZodOptional<z.ZodUnknown>
  >;

const editable = {
  ...claimFields,
  ...allowanceFields,
  employee_id: field.employeeId.describe("Finance moves the expense to this person."),
};

export const editSchema = field.jsonObject({ ...editable, version }).partial();

export const editEnvelope = field.jsonObject({ ...unvalidated(editable), version });
export type Edit = z.infer<typeof editEnvelope>;

const { expense_date } = claimFields;
const anyKindMask = Object.fromEntries(namesWith("isOfAnyKind").map((name) => [name, true])) as Record<
  NameWith<"isOfAnyKind">,
  true
>;
const ofAnyKind = z.object(claimFields).pick(anyKindMask).extend(uploadOptions.shape).partial().shape;

/** An expense that is entered with no file. */
export const entrySchema = z.discriminatedUnion("kind", [
  z.object({ kind: z.literal("mileage"), expense_date, ...mileageFields, ...ofAnyKind }),
  z.object({ kind: z.literal("per_diem"), ...perDiemFields, ...ofAnyKind }).partial({ provided: true }),
  z.object({
    kind: z.literal("receipt").describe("The paper is lost, and the description says why."),
    ...z.object(claimFields).partial().shape,
    ...ofAnyKind,
  }),
]);

export const entryEnvelope = field.jsonObject({
  kind: field.oneOf(KINDS),
  ...unvalidated({ ...editable, ...uploadOptions.shape }),
});
export type Entry = z.infer<typeof entryEnvelope>;

export const joinSchema = field.jsonObject({
  receipt_ids: z
    .array(z.string("Give each id as text."), "Give a list of ids.")
    .min(1, "Give at least one id.")
    .max(MAX_FILES, `Give at most ${MAX_FILES} ids.`)
    .describe("Drafts that were never sent. Their files are added in this order, and the drafts are gone."),
  version,
});
export type Join = z.infer<typeof joinSchema>;

export const statusChangeSchema = field.jsonObject({
  status: field.oneOf(STATUSES),
  notes: field.paragraph("note", 2000).nullish(),
  version,
  override: z
    .boolean("Write true or false.")
    .nullish()
    .describe("With a note, approves a copy of an approved file, or ahead of a manager."),
  seen_flags: z
    .array(z.string("Give each id as text."), "Give a list of ids.")
    .max(1000, "Give at most 1000 ids.")
    .nullish()
    .describe(
      "With an approval, the ids of the flags that were shown. A run warns of the others. By default, all were.",
    ),
});
export type StatusChange = z.infer<typeof statusChangeSchema>;

export const answerSchema = field.jsonObject({
  flag_id: z.string("Give the flag's id."),
  note: field.paragraph("note", 2000).min(1, "Say why this is in order.").describe("Why it is in order."),
});
export type FlagAnswer = z.infer<typeof answerSchema>;

export const commentSchema = field.jsonObject({ text: field.paragraph("comment", 2000).min(1, "Write a comment.") });

export const metadataSchema = z.object({
  width: z.int().nullable().describe("Upright, in pixels; for a PDF, of its first page in points."),
  height: z.int().nullable(),
  pages: z.int().nullable(),
  created: z.string().nullable().describe("ISO 8601, with an offset only if the file gives one."),
  producer: z.string().nullable().describe("The camera or program."),
  title: z.string().nullable(),
});
export type FileMetadata = z.infer<typeof metadataSchema>;
