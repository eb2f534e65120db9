import type { ErrorBody } from "@/domain/errors/errors";
import type { Expense } from "@/domain/expenses/expense";
import type { Actor } from "@/domain/people/actor";
import { explainFailure } from "../errors/failures";
import type { ReceivedFile } from "../storage/incoming";
import { checkUploadFields, uploadExpense, type Upload } from "./upload";

type Outcome = { filename: string; receipt: Expense } | { filename: string; error: ErrorBody };

/** Creates a draft from each file, in order. If one fails, the others still go through. */
export async function uploadBatch(
  actor: Actor,
  batch: Omit<Upload, "file"> & { files: ReceivedFile[] },
  requestId: string | null,
): Promise<Outcome[]> {
  const fields = { ...batch.fields, draft: "true" };
  await checkUploadFields(actor, fields);
  const outcomes: Outcome[] = [];
  for (const [index, file] of batch.files.entries()) {
    // A header cannot contain a line break, so these keys never collide with a single upload's.
    const idempotencyKey = batch.idempotencyKey && `${batch.idempotencyKey}\n${index}`;
    try {
      if ("refusal" in file) throw file.refusal;
      outcomes.push({
        filename: file.filename,
        receipt: (await uploadExpense(actor, { file, fields, idempotencyKey })).expense,
      });
    } catch (error) {
      outcomes.push({ filename: file.filename, error: explainFailure(error, requestId).body });
    }
  }
  return outcomes;
}
