import { z } from "zod";
import {
  commentSchema,
  editEnvelope,
  entryEnvelope,
  joinSchema,
  statusChangeSchema,
  answerSchema,
} from "@/domain/expenses/expense";
import { listSchema } from "@/domain/expenses/filters";
import { MAX_CHANGES_AT_ONCE } from "@/domain/expenses/limits";
import { answerFlag } from "@/services/approvals/answer-flag";
import { changeStatus, changeStatuses } from "@/services/approvals/change-status";
import { addComment } from "@/services/approvals/comments";
import { deleteDraft } from "@/services/expenses/delete-draft";
import { editExpense } from "@/services/expenses/edit";
import { enterExpense } from "@/services/expenses/enter";
import { getHistory, getExpense } from "@/services/expenses/get";
import { joinDrafts } from "@/services/expenses/join";
import { listExpenses } from "@/services/expenses/list";
import { removeFile } from "@/services/files/attach";
import { getMetadata } from "@/services/files/preview";
import { byId, router, signedIn } from "./procedures";

const statusChange = statusChangeSchema.extend(byId.shape);

export const expenses = router({
  list: signedIn.input(listSchema).query(({ ctx, input }) => listExpenses(ctx.actor, input)),
  get: signedIn.input(byId).query(({ ctx, input }) => getExpense(ctx.actor, input.id)),
  history: signedIn.input(byId).query(({ ctx, input }) => getHistory(ctx.actor, input.id)),
  metadata: signedIn
    .input(byId.extend({ file_id: z.string().optional() }))
    .query(({ ctx, input }) => getMetadata(ctx.actor, input.id, input.file_id)),
  enter: signedIn
    .input(entryEnvelope.extend({ idempotency_key: z.string().max(255).optional() }))
    .mutation(
      async ({ ctx, input: { idempotency_key: key, ...entry } }) => (await enterExpense(ctx.actor, entry, key)).expense,
    ),
  edit: signedIn
    .input(editEnvelope.extend(byId.shape))
    .mutation(({ ctx, input: { id, ...edit } }) => editExpense(ctx.actor, id, edit)),
  setStatus: signedIn
    .input(statusChange)
    .mutation(({ ctx, input: { id, ...change } }) => changeStatus(ctx.actor, id, change)),
  setStatuses: signedIn
    .input(
      z.object({
        changes: z
          .array(statusChange)
          .max(MAX_CHANGES_AT_ONCE, `Change at most ${MAX_CHANGES_AT_ONCE} expenses at once.`),
      }),
    )
    .mutation(({ ctx, input }) => changeStatuses(ctx.actor, input.changes)),
  comment: signedIn
    .input(commentSchema.extend(byId.shape))
    .mutation(({ ctx, input }) => addComment(ctx.actor, input.id, input.text)),
  answerFlag: signedIn
    .input(answerSchema.extend(byId.shape))
    .mutation(({ ctx, input: { id, ...answer } }) => answerFlag(ctx.actor, id, answer)),
  join: signedIn
    .input(joinSchema.extend(byId.shape))
    .mutation(({ ctx, input: { id, ...join } }) => joinDrafts(ctx.actor, id, join)),
  removeFile: signedIn
    .input(byId.extend({ file_id: z.string() }))
    .mutation(({ ctx, input }) => removeFile(ctx.actor, input.id, input.file_id)),
  deleteDraft: signedIn.input(byId).mutation(({ ctx, input }) => deleteDraft(ctx.actor, input.id)),
});
