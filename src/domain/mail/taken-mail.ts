import { z } from "zod";
import { expenseSchema } from "../expenses/expense";

const skippedSchema = z.object({ name: z.string(), reason: z.string() });
export type Skipped = z.infer<typeof skippedSchema>;

export const takenMailSchema = z.object({
  receipts: z.array(expenseSchema).describe("The drafts that this call made."),
  skipped: z.array(skippedSchema).describe("Each part that made no draft, or the whole message if it was turned away."),
});
export type TakenMail = z.infer<typeof takenMailSchema>;
