import { z } from "zod";
import { claimFields } from "@/domain/claim";
import { parseInput } from "@/domain/fields";
import { receiptSchema, uploadOptions } from "@/domain/receipt";
import { uploadReceipt } from "@/services/receipts/upload";
import { json } from "../answers";
import { withForm } from "./multipart";
import { route } from "./route";

const headers = z.object({
  "Idempotency-Key": z
    .string()
    .max(255, "A key can have at most 255 characters.")
    .optional()
    .describe(
      "Makes a retry safe: a repeat gives the first receipt again, and other content under the same key is a 422.",
    ),
});

const idempotencyKeyOf = (request: Request) =>
  parseInput(headers, { "Idempotency-Key": request.headers.get("idempotency-key") || undefined })["Idempotency-Key"];

export const postReceipt = route(
  {
    method: "POST",
    path: "/receipts",
    tag: "Receipts",
    summary: "Upload a receipt",
    role: "employee",
    headers,
    form: z.object({ file: z.file(), ...z.object(claimFields).partial().shape, ...uploadOptions.shape }),
    answer: { status: 201, json: receiptSchema },
  },
  ({ actor, request }) => {
    const idempotencyKey = idempotencyKeyOf(request);
    return withForm(request, 1, async ({ fields, files: [file] }) => {
      if ("refusal" in file) throw file.refusal;
      const { receipt, isRepeat } = await uploadReceipt(actor, { file, fields, idempotencyKey });
      return json(receipt, 201, {
        Location: `/receipts/${receipt.id}`,
        ...(isRepeat && { "Idempotent-Replayed": "true" }),
      });
    });
  },
);
