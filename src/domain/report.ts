import { z } from "zod";
import { STATUSES } from "./status";

export const reportSchema = z.object({
  month: z.string(),
  rows: z.array(
    z.object({
      employee_id: z.string(),
      name: z.string(),
      currency: z.string(),
      status: z.enum(STATUSES),
      count: z.int(),
      amount_cents: z.int(),
    }),
  ),
});
export type Report = z.infer<typeof reportSchema>;
export type ReportRow = Report["rows"][number];

export interface CategoryTotal {
  category: string;
  currency: string;
  count: number;
  amount_cents: number;
}
