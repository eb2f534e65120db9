import { z } from "zod";
import { day } from "@/domain/text/fields";
import { newRunSchema, returnSchema, runScopeSchema, runStatusSchema } from "@/domain/pay-runs/pay-run";
import { typedRateSchema } from "@/domain/rates/typed-rate";
import { closeRun } from "@/services/pay-runs/close";
import { createRun } from "@/services/pay-runs/create";
import { fileNotes } from "@/services/pay-runs/export";
import { getRun, listRunSummaries, previewRun } from "@/services/pay-runs/get";
import { returnPayment } from "@/services/pay-runs/returns";
import { fetchEcbRates } from "@/services/rates/import";
import { ratesOn } from "@/services/rates/list";
import { setRate } from "@/services/rates/save";
import { byId, procedureWith, router } from "./procedures";

const managesRuns = procedureWith("manage:pay_runs");
const managesRates = procedureWith("manage:rates");

export const payRuns = router({
  list: managesRuns.query(({ ctx }) => listRunSummaries(ctx.actor)),
  get: managesRuns.input(byId).query(({ ctx, input }) => getRun(ctx.actor, input.id)),
  preview: managesRuns.input(runScopeSchema).query(({ ctx, input }) => previewRun(ctx.actor, input)),
  fileNotes: managesRuns.input(byId).query(({ ctx, input }) => fileNotes(ctx.actor, input.id)),
  create: managesRuns.input(newRunSchema).mutation(({ ctx, input }) => createRun(ctx.actor, input)),
  returnPayment: managesRuns
    .input(returnSchema.extend(byId.shape))
    .mutation(({ ctx, input }) => returnPayment(ctx.actor, input.id, input)),
  setStatus: managesRuns
    .input(runStatusSchema.extend(byId.shape))
    .mutation(({ ctx, input }) => closeRun(ctx.actor, input.id, input.status)),
});

export const rates = router({
  on: managesRates.input(z.object({ date: day.optional() })).query(({ ctx, input }) => ratesOn(ctx.actor, input.date)),
  set: managesRates.input(typedRateSchema).mutation(({ ctx, input }) => setRate(ctx.actor, input)),
  fetchEcb: procedureWith("fetch:rates").mutation(({ ctx }) => fetchEcbRates(ctx.actor)),
});
