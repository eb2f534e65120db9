import { z } from "zod";
import { parseInput } from "@/domain/text/fields";

export const idempotencyHeaders = z.object({
  "Idempotency-Key": z
    .string()
    .max(255, "A key can have at most 255 characters.")
    .optional()
    .describe(
      "Makes a retry safe: a repeat gives the first answer again, and other content under the same key is a 422.",
    ),
});

export const idempotencyKeyOf = (request: Request) =>
  parseInput(idempotencyHeaders, { "Idempotency-Key": request.headers.get("idempotency-key") || undefined })[
    "Idempotency-Key"
  ];
