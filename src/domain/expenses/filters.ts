import { z } from "zod";
import { KINDS } from "../allowances/allowance";
import { STATUSES } from "../approvals/status";
import * as field from "../text/fields";
import type { NameWith } from "./fields";
import { PAYERS } from "./lines";
import { SORTS } from "./sorts";

const anyOf = <Item extends z.ZodType>(item: Item) => z.array(item).max(100, "Give at most 100 values.").optional();

const filterSchema = z.object({
  employee_id: anyOf(field.employeeId),
  status: anyOf(field.oneOf(STATUSES)),
  category: anyOf(field.category),
  currency: anyOf(field.currency),
  project: anyOf(field.project),
  trip: anyOf(field.trip),
  kind: anyOf(field.oneOf(KINDS)),
  paid_by: anyOf(field.oneOf(PAYERS)),
  month: field.month.optional().describe("Of the expense date."),
  from: field.day.optional().describe("The first expense date, inclusive."),
  to: field.day.optional().describe("The last expense date, inclusive."),
  q: field
    .paragraph("search", 200)
    .optional()
    .describe(
      "Words that all occur in the merchant, description, project, trip or read text, without case or accents.",
    ),
  flagged: field.yesNo.optional(),
  waiting_for: field.oneOf(["me", "manager", "finance"]).optional().describe("`me` is what the caller can decide now."),
  auto_approved: field.yesNo.optional(),
  taken_back: field.yesNo
    .optional()
    .describe("With true, what was sent and is a draft again. Finance gets others' such expenses only with this."),
  paid: field.yesNo.optional().describe("Whether it is in a run that has been paid."),
} satisfies Record<NameWith<"isFilter">, z.ZodType> & z.ZodRawShape);
export type Filter = z.infer<typeof filterSchema>;

const LIMIT = "The limit is a whole number from 1 to 1000.";

export const listSchema = filterSchema.extend({
  sort: field.oneOf(SORTS).default("-created_at"),
  limit: z.coerce.number<number | string>(LIMIT).int(LIMIT).min(1, LIMIT).max(1000, LIMIT).default(100),
  cursor: z.string().max(200).nullish().describe("From the `Link` header of the page before."),
});
export type ListQuery = z.infer<typeof listSchema>;

export const monthFilterSchema = filterSchema.extend({ month: field.month });
export type MonthFilter = z.infer<typeof monthFilterSchema>;
