import { z } from "zod";
import { STATUSES } from "../approvals/status";
import { listSchema } from "../expenses/filters";
import { answersSchema, type OpenQuestions } from "../statements/statement";
import * as field from "../text/fields";

export const ASIDE_REASONS = ["fee", "repayment", "other"] as const;

export const cardLineSchema = z.object({
  id: z.string(),
  employee_id: z.string().nullable().describe("Null for a line of the account itself, in a file with several holders."),
  date: z.iso.date().describe("The day of purchase where the file has it."),
  description: z.string(),
  amount_cents: z.int().describe("Money that was spent is positive."),
  currency: z.string(),
  receipt_id: z.string().nullable().describe("The first of `receipt_ids`."),
  receipt_ids: z.array(z.string()).describe("Every expense that accounts for it."),
  gap_cents: z.int().describe("What those leave of its amount. It has the other sign if they exceed it."),
  card: z.string().describe("Its last digits, where the file has them."),
  state: z
    .enum(["missing", "unsent", "claimed", "differs", "matched", "set_aside"])
    .describe(
      "With `unsent` its expense is a draft or rejected. With `claimed` that is a claim for repayment. With `differs` its expenses do not add up to it.",
    ),
  set_aside: z.enum(ASIDE_REASONS).nullable(),
});
export type CardLine = z.infer<typeof cardLineSchema>;

export const listedLineSchema = cardLineSchema.extend({
  employee_name: z.string().nullable(),
  suggestions: z
    .array(
      z.object({
        receipt_id: z.string(),
        merchant: z.string(),
        expense_date: z.iso.date(),
        amount_cents: z.int(),
        currency: z.string(),
        status: z.enum(STATUSES),
      }),
    )
    .describe("Expenses that may belong to it, the likeliest first."),
});
export type ListedLine = z.infer<typeof listedLineSchema>;

export const lineQuerySchema = listSchema.pick({ employee_id: true, limit: true, cursor: true }).extend({
  month: field.month.optional(),
  card: z
    .string()
    .regex(/^\d{0,4}$/, "Give the card's last four digits.")
    .optional(),
  unmatched: field.yesNo
    .optional()
    .describe("Whether it has no expense, or only ones that are far from its amount, and is not set aside."),
  open: field.yesNo.optional().describe("With true, the lines that are unmatched, `unsent` or `differs`."),
  spent: field.yesNo.optional().describe("With true, only purchases."),
});
export type LineQuery = z.infer<typeof lineQuerySchema>;

export const lineChangeSchema = field
  .jsonObject({
    receipt_id: z
      .string("Give the expense's id, or null.")
      .nullable()
      .describe("Adds an expense to the line. Null undoes all its matches."),
    receipt_ids: z
      .array(z.string("Give each id as text."), "Give a list of ids.")
      .min(1, "Give at least one id. To undo a match, give null as receipt_id.")
      .max(20, "Give at most 20 ids.")
      .describe("Adds several."),
    set_aside: field
      .oneOf(ASIDE_REASONS)
      .nullable()
      .describe("Finance says that it, or the rest of it, needs no receipt."),
    personal: z
      .literal(true, "Write true.")
      .describe("Sends an expense for it, or for the rest of it, that is personal as a whole."),
  })
  .partial();
export type LineChange = z.infer<typeof lineChangeSchema>;

export const importQuerySchema = answersSchema.extend({
  employee_id: field.employeeId.optional().describe("Whose card it is. A file that names its holders needs none."),
  preview: field.yesNo.default(false).describe("With true, nothing is changed."),
  currency: field.currency.optional().describe("Where the file names none. The home currency by default."),
  encoding: z
    .string()
    .max(40)
    .optional()
    .describe("Of a text file, such as windows-1250, if it is not to be detected."),
});
export type ImportQuery = z.infer<typeof importQuerySchema>;

export const importedSchema = z.object({
  id: z.string().nullable().describe("The statement's. It is null in a preview."),
  added: z.int(),
  known: z.int(),
  notes: z.array(z.string()),
  lines: z.array(cardLineSchema).describe("All of the file's lines."),
});
export type Imported = z.infer<typeof importedSchema>;

export const statementSchema = z.object({
  id: z.string(),
  imported_at: z.iso.datetime(),
  imported_by: z.string(),
  first_date: z.string(),
  last_date: z.string(),
  line_count: z.int(),
  added: z.int(),
  totals: z.array(z.object({ currency: z.string(), amount_cents: z.int() })),
  progress: z.object({ step: z.enum(["saving", "matching"]), done: z.int() }).nullable(),
});
export type Statement = z.infer<typeof statementSchema>;

export const holdersSchema = field.jsonObject({
  holders: z
    .array(
      field.jsonObject({
        card: z
          .string()
          .regex(/^\d{0,4}$/, "Give the card's last four digits.")
          .default(""),
        holder: field.paragraph("holder", 200).default("").describe("As the statement writes the name."),
        employee_id: field.employeeId,
      }),
    )
    .max(5000, "Give at most 5000 cards."),
});
export type Holder = z.infer<typeof holdersSchema>["holders"][number];

export const cardInWords = ({ card, holder = "" }: { card: string; holder?: string }) =>
  [holder, card && `••••${card}`].filter(Boolean).join(" ");

/** The questions to answer before a file can be imported. An empty `unassigned` means that the file names no card. */
export type Unsettled = Partial<OpenQuestions> & { unassigned?: { card: string; holder: string }[] };
