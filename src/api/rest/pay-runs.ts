import { z } from "zod";
import { day, month, oneOf, parseInput, yesNo } from "@/domain/text/fields";
import {
  RUN_FORMATS,
  fileNotesSchema,
  newRunSchema,
  payRunSchema,
  returnSchema,
  runPreviewSchema,
  runScopeSchema,
  runStatusSchema,
} from "@/domain/pay-runs/pay-run";
import { closeRun } from "@/services/pay-runs/close";
import { createRun } from "@/services/pay-runs/create";
import { exportRun, fileNotes } from "@/services/pay-runs/export";
import { getRun, listRunSummaries, previewRun } from "@/services/pay-runs/get";
import { returnPayment } from "@/services/pay-runs/returns";
import { json } from "../answers";
import { jsonOf } from "../body";
import { jsonListAnswer, downloadAnswer } from "./download";
import { route } from "./route";

const common = { tag: "Pay runs", permission: "manage:pay_runs" } as const;
const oneRun = { status: 200, json: payRunSchema };

export const postPayRun = route(
  {
    ...common,
    method: "POST",
    path: "/pay-runs",
    summary: "Take every approved expense up to a month's end that is in no other run",
    json: newRunSchema,
    answer: { ...oneRun, status: 201 },
  },
  async ({ actor, request }) => {
    const run = await createRun(actor, parseInput(newRunSchema, await jsonOf(request)));
    return json(run, 201, { Location: `/pay-runs/${run.id}` });
  },
);

export const getPayRuns = route(
  {
    ...common,
    method: "GET",
    path: "/pay-runs",
    summary: "The runs, newest first",
    query: z.object({ month: month.optional() }),
    answer: { status: 200, json: z.array(payRunSchema) },
  },
  async ({ actor, query }) => {
    const runs = await listRunSummaries(actor, query.month);
    return jsonListAnswer(runs, ({ id }) => getRun(actor, id));
  },
);

export const getPayRunPreview = route(
  {
    ...common,
    method: "GET",
    path: "/pay-runs/preview",
    summary: "What a run would hold now; it changes nothing",
    query: runScopeSchema,
    answer: { status: 200, json: runPreviewSchema },
  },
  async ({ actor, query }) => json(await previewRun(actor, query)),
);

export const getPayRun = route(
  { ...common, method: "GET", path: "/pay-runs/{id}", summary: "One run", answer: oneRun },
  async ({ actor, id }) => json(await getRun(actor, id)),
);

export const patchPayRunStatus = route(
  {
    ...common,
    method: "PATCH",
    path: "/pay-runs/{id}/status",
    summary: "Mark an open run as paid, or cancel it",
    json: runStatusSchema,
    answer: oneRun,
  },
  async ({ actor, id, request }) =>
    json(await closeRun(actor, id, parseInput(runStatusSchema, await jsonOf(request)).status)),
);

export const postPayRunReturn = route(
  {
    ...common,
    method: "POST",
    path: "/pay-runs/{id}/returns",
    summary: "Record that the bank sent a payee's money back, so that the next run pays it again",
    json: returnSchema,
    answer: oneRun,
  },
  async ({ actor, id, request }) =>
    json(await returnPayment(actor, id, parseInput(returnSchema, await jsonOf(request)))),
);

export const getPayRunExport = route(
  {
    ...common,
    method: "GET",
    path: "/pay-runs/{id}/export",
    summary: "A run as a table, a bank file or a ledger import",
    query: z.object({
      format: oneOf(RUN_FORMATS).default("csv"),
      date: day
        .optional()
        .describe(
          "When the bank is to pay. By default, the banking day after the run was made or, once that has passed, after today.",
        ),
      split: yesNo.default(false).describe("With true, a Xero file of over 500 lines comes as a ZIP of parts."),
    }),
    answer: { status: 200, files: ["text/csv", "application/xml", "text/plain", "application/zip"] },
  },
  async ({ actor, id, query }) => downloadAnswer(await exportRun(actor, id, query.format, query)),
);

export const getPayRunFileNotes = route(
  {
    ...common,
    method: "GET",
    path: "/pay-runs/{id}/file-notes",
    summary: "The payment date, and why a bank or a ledger may refuse a run's files",
    answer: { status: 200, json: fileNotesSchema },
  },
  async ({ actor, id }) => json(await fileNotes(actor, id)),
);
