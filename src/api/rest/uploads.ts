import { z } from "zod";
import { KINDS } from "@/domain/allowances/allowance";
import { errorSchema } from "@/domain/errors/error-schema";
import { badRequest } from "@/domain/errors/errors";
import {
  entryEnvelope,
  entrySchema,
  expenseSchema,
  uploadOptions,
  type Entry,
  type Expense,
} from "@/domain/expenses/expense";
import { claimFields } from "@/domain/expenses/typed-claim";
import { parseInput } from "@/domain/text/fields";
import { enterExpense } from "@/services/expenses/enter";
import { uploadExpense } from "@/services/expenses/upload";
import { uploadBatch } from "@/services/expenses/upload-batch";
import { addFile, requireAttachable } from "@/services/files/attach";
import { json } from "../answers";
import { jsonOf } from "../body";
import { REQUEST_ID } from "../headers";
import { idempotencyHeaders, idempotencyKeyOf } from "./idempotency";
import { withForm } from "./multipart";
import { route } from "./route";

const created = ({ expense, isRepeat }: { expense: Expense; isRepeat: boolean }) =>
  json(expense, 201, { Location: `/receipts/${expense.id}`, ...(isRepeat && { "Idempotent-Replayed": "true" }) });

/** A JSON body without `kind` is a receipt upload that should have been multipart. */
function entryIn(body: unknown): Entry {
  if (typeof body === "object" && body !== null && "kind" in body) return parseInput(entryEnvelope, body);
  const kind = `Give one of: ${KINDS.join(", ")}.`;
  throw badRequest(
    "bad_form",
    "Send the upload as multipart/form-data, or JSON with a kind for an expense that has no file.",
    { kind },
  );
}

export const postExpense = route(
  {
    method: "POST",
    path: "/receipts",
    tag: "Receipts",
    summary: "Upload a receipt or, as JSON, enter mileage, a per diem or a lost receipt",
    permission: "use:own",
    headers: idempotencyHeaders,
    json: entrySchema,
    form: z.object({
      file: z.file(),
      ...z.object(claimFields).partial().shape,
      lines: z.string().optional().describe("A split as JSON text, in the form that an edit takes."),
      ...uploadOptions.shape,
    }),
    answer: { status: 201, json: expenseSchema },
  },
  async ({ actor, request }) => {
    const idempotencyKey = idempotencyKeyOf(request);
    if (/^application\/json\b/i.test(request.headers.get("content-type") ?? ""))
      return created(await enterExpense(actor, entryIn(await jsonOf(request)), idempotencyKey));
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
      "Idempotency-Key": idempotencyHeaders.shape["Idempotency-Key"].describe(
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
    headers: idempotencyHeaders,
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
