import { z } from "zod";
import type { ErrorBody } from "./errors";

// This is kept apart from errors.ts, which pages import and which therefore stays free of zod.
export const errorSchema = z.object({
  detail: z.string().describe("A sentence for a person."),
  code: z.string().describe("For a program, in snake_case."),
  fields: z.record(z.string(), z.string()).describe("What is wrong with each bad field."),
}) satisfies z.ZodType<ErrorBody>;
