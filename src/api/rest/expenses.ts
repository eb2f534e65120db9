import { z } from "zod";
import {
  commentSchema,
  editEnvelope,
  editSchema,
  expenseSchema,
  joinSchema,
  statusChangeSchema,
  answerSchema,
} from "@/domain/expenses/expense";
import { listSchema } from "@/domain/expenses/filters";
import { historyEntrySchema } from "@/domain/history/history";
import { parseInput } from "@/domain/text/fields";
import { answerFlag } from "@/services/approvals/answer-flag";
import { changeStatus } from "@/services/approvals/change-status";
import { addComment } from "@/services/approvals/comments";
import { deleteDraft } from "@/services/expenses/delete-draft";
import { editExpense } from "@/services/expenses/edit";
import { getHistory, getExpense } from "@/services/expenses/get";
import { joinDrafts } from "@/services/expenses/join";
import { listExpenses } from "@/services/expenses/list";
import { json, pageAnswer } from "../answers";
import { jsonOf } from "../body";
import { route } from "./route";

const common = {
  tag: "Receipts",
  permission: "use:own",
  path: "/receipts/{id}",
  answer: { status: 200, json: expenseSchema },
} as const;

export const getExpenses = route(
  {
    ...common,
    method: "GET",
    path: "/receipts",
    summary: 'List expenses. The next page is in the Link header, as rel="next"',
    query: listSchema,
    answer: { status: 200, json: z.array(expenseSchema) },
  },
  async ({ actor, request, query }) => pageAnswer(request, await listExpenses(actor, query)),
);

export const getOneExpense = route({ ...common, method: "GET", summary: "Get an expense" }, async ({ actor, id }) =>
  json(await getExpense(actor, id)),
);

export const patchExpense = route(
  { ...common, method: "PATCH", summary: "Edit an expense that is not approved", json: editSchema },
  async ({ actor, id, request }) => json(await editExpense(actor, id, parseInput(editEnvelope, await jsonOf(request)))),
);

export const deleteExpense = route(
  { ...common, method: "DELETE", summary: "Delete a draft that was never sent", answer: { status: 204 } },
  async ({ actor, id }) => {
    await deleteDraft(actor, id);
    return new Response(null, { status: 204 });
  },
);

export const postJoin = route(
  {
    ...common,
    method: "POST",
    path: "/receipts/{id}/join",
    summary: "Join other drafts into this one",
    json: joinSchema,
  },
  async ({ actor, id, request }) => json(await joinDrafts(actor, id, parseInput(joinSchema, await jsonOf(request)))),
);

export const patchStatus = route(
  {
    ...common,
    method: "PATCH",
    path: "/receipts/{id}/status",
    summary: "Send, take back, approve, reject or reopen",
    json: statusChangeSchema,
  },
  async ({ actor, id, request }) =>
    json(await changeStatus(actor, id, parseInput(statusChangeSchema, await jsonOf(request)))),
);

export const getExpenseHistory = route(
  {
    ...common,
    method: "GET",
    path: "/receipts/{id}/history",
    summary: "Every change to an expense, oldest first",
    answer: { status: 200, json: z.array(historyEntrySchema) },
  },
  async ({ actor, id }) => json(await getHistory(actor, id)),
);

export const postComment = route(
  {
    ...common,
    method: "POST",
    path: "/receipts/{id}/comments",
    summary: "Write a comment, which goes into the history and out by mail",
    json: commentSchema,
    answer: { status: 201, json: historyEntrySchema },
  },
  async ({ actor, id, request }) =>
    json(await addComment(actor, id, parseInput(commentSchema, await jsonOf(request)).text), 201),
);

export const postAnswer = route(
  {
    ...common,
    method: "POST",
    path: "/receipts/{id}/answers",
    summary: "As a reviewer, say why a flag is in order. The answer holds until the facts change",
    json: answerSchema,
  },
  async ({ actor, id, request }) => json(await answerFlag(actor, id, parseInput(answerSchema, await jsonOf(request)))),
);
