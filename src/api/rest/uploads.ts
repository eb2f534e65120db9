import { z } from "zod";
import { claimFields } from "@/domain/expenses/typed-claim";
import { errorSchema } from "@/domain/errors/error-schema";
import { parseInput } from "@/domain/text/fields";
import { expenseSchema, uploadOptions, type Expense } from "@/domain/expenses/expense";
import { uploadExpense } from "@/services/expenses/upload";
import { uploadBatch } from "@/services/expenses/upload-batch";
import { addFile, requireAttachable } from "@/services/files/attach";
import { json } from "../answers";
import { REQUEST_ID } from "../headers";
import { withForm } from "./multipart";
import { route } from "./route";

const headers = z.object({
  "Idempotency-Key": z
    .string()
    .max(255, "A key can have at most 255 characters.")
    .optional()
    .describe(
      "Makes a retry safe: a repeat gives the first expense again, and other content under the same key is a 422.",
    ),
});

const idempotencyKeyOf = (request: Request) =>
  parseInput(headers, { "Idempotency-Key": request.headers.get("idempotency-key") || undefined })["Idempotency-Key"];

const created = ({ expense, isRepeat }: { expense: Expense; isRepeat: boolean }) =>
  json(expense, 201, { Location: `/receipts/${expense.id}`, ...(isRepeat && { "Idempotent-Replayed": "true" }) });

export const postExpense = route(
  {
    method: "POST",
    path: "/receipts",
    tag: "Receipts",
    summary: "Upload a receipt",
    permission: "use:own",
    headers,
    form: z.object({
      file: z.file(),
      ...z.object(claimFields).partial().shape,
      lines: z.string().optional().describe("A split as JSON text, in the form that an edit takes."),
      ...uploadOptions.shape,
    }),
    answer: { status: 201, json: expenseSchema },
  },
  ({ actor, request }) => {
    const idempotencyKey = idempotencyKeyOf(request);
    return withForm(request, 1, async ({ fields, files: [file] }) => {
      if ("refusal" in file) throw file.refusal;
      return created(await uploadExpense(actor, { file, fields, idempotencyKey }));
    });
  },
);

export const postFile = route(
  {
    method: "POST",
    path: "/receipts/{id}/files",
    tag: "Files",
    summary: "Add a file to an expense that can be edited",
    permission: "use:own",
    headers: z.object({
      "Idempotency-Key": headers.shape["Idempotency-Key"].describe(
        "With any key, bytes that the expense already has are not added again.",
      ),
    }),
    form: z.object({ file: z.file() }),
    answer: { status: 201, json: expenseSchema },
  },
  async ({ actor, id, request }) => {
    const mayBeRetry = idempotencyKeyOf(request) !== undefined;
    await requireAttachable(actor, id);
    return withForm(request, 1, async ({ files: [file] }) => {
      if ("refusal" in file) throw file.refusal;
      return created(await addFile(actor, id, file, mayBeRetry));
    });
  },
);

const MAX_BATCH_FILES = 30;

const batchAnswer = z.array(
  z.union([
    z.object({ filename: z.string(), receipt: expenseSchema }),
    z.object({ filename: z.string(), error: errorSchema }),
  ]),
);

export const postBatch = route(
  {
    method: "POST",
    path: "/receipts/batch",
    tag: "Receipts",
    summary: "Make a draft of each file, to be filled in by reading",
    permission: "use:own",
    headers,
    form: z.object({ file: z.array(z.file()).max(MAX_BATCH_FILES), employee_id: uploadOptions.shape.employee_id }),
    answer: { status: 200, json: batchAnswer },
  },
  ({ actor, request }) => {
    const idempotencyKey = idempotencyKeyOf(request);
    const requestId = request.headers.get(REQUEST_ID);
    return withForm(request, MAX_BATCH_FILES, async (form) =>
      json(await uploadBatch(actor, { ...form, idempotencyKey }, requestId)),
    );
  },
);
