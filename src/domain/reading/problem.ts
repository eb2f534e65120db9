import { z } from "zod";
import { sizeInWords } from "../text/text";

/** Older rows store a formatted message instead of a code and its parameters. */
export const wordedSchema = z.object({ code: z.literal("worded"), message: z.string() });

/** Why a file could not be read. It is stored as a code and parameters, and formatted as a message when shown. */
export const problemSchema = z.discriminatedUnion("code", [
  z.object({
    code: z.enum([
      "needs_password",
      "damaged_pdf",
      "damaged_picture",
      "damaged_xml",
      "unknown_type",
      "unknown_script",
      "no_text",
      "failed",
    ]),
  }),
  z.object({ code: z.literal("damaged_page"), page: z.int() }),
  z.object({ code: z.literal("too_many_pixels"), width: z.int(), height: z.int(), limit: z.int() }),
  z.object({ code: z.literal("too_many_bytes"), limit: z.int() }),
  wordedSchema,
]);
export type Problem = z.infer<typeof problemSchema>;

export function problemInWords(problem: Problem): string {
  switch (problem.code) {
    case "needs_password":
      return "This PDF needs a password.";
    case "damaged_pdf":
      return "This PDF is damaged.";
    case "damaged_page":
      return `Page ${problem.page} of this PDF is damaged.`;
    case "damaged_picture":
      return "This picture is damaged.";
    case "damaged_xml":
      return "This e-invoice is damaged, or lacks its total or its currency.";
    case "too_many_pixels":
      return `This picture has ${problem.width} × ${problem.height} pixels; the limit is ${problem.limit / 1e6} million.`;
    case "too_many_bytes":
      return `This file is larger than ${sizeInWords(problem.limit)}.`;
    case "unknown_type":
      return "This is not a JPEG, PNG, WebP, HEIC or PDF file, or an e-invoice without a DOCTYPE.";
    case "unknown_script":
      return "This receipt is faint, or in a script that this installation cannot read.";
    case "no_text":
      return "No text could be read in this file.";
    case "failed":
      return "This file could not be read.";
    case "worded":
      return problem.message;
  }
}
