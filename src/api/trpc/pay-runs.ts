import { z } from "zod";
import { day, month } from "@/domain/text/fields";
import { newRunSchema, runStatusSchema } from "@/domain/pay-runs/pay-run";
import { typedRateSchema } from "@/domain/rates/typed-rate";
import { closeRun } from "@/services/pay-runs/close";
import { createRun } from "@/services/pay-runs/create";
import { getRun, listRunSummaries, previewRun } from "@/services/pay-runs/get";
import { fetchEcbRates } from "@/services/rates/import";
import { ratesOn } from "@/services/rates/list";
import { setRate } from "@/services/rates/save";
import { admin, byId, finance, router } from "./procedures";

export const payRuns = router({
  list: finance.query(({ ctx }) => listRunSummaries(ctx.actor)),
  get: finance.input(byId).query(({ ctx, input }) => getRun(ctx.actor, input.id)),
  preview: finance.input(z.object({ month })).query(({ ctx, input }) => previewRun(ctx.actor, input.month)),
  create: finance.input(newRunSchema).mutation(({ ctx, input }) => createRun(ctx.actor, input)),
  setStatus: finance
    .input(runStatusSchema.extend(byId.shape))
    .mutation(({ ctx, input }) => closeRun(ctx.actor, input.id, input.status)),
});

export const rates = router({
  on: finance.input(z.object({ date: day.optional() })).query(({ ctx, input }) => ratesOn(ctx.actor, input.date)),
  set: finance.input(typedRateSchema).mutation(({ ctx, input }) => setRate(ctx.actor, input)),
  fetchEcb: admin.mutation(({ ctx }) => fetchEcbRates(ctx.actor)),
});
