import { z } from "zod";
import { newAdjustmentSchema } from "@/domain/balances/adjustment";
import { employeeId } from "@/domain/text/fields";
import { listAdjustments, hasAdjustments, addAdjustment, cancelAdjustment } from "@/services/balances/adjustments";
import { listBalances } from "@/services/balances/balances";
import { byId, procedureWith, router, signedIn } from "./procedures";

const managesRuns = procedureWith("manage:pay_runs");
const ofPerson = z.object({ employee_id: employeeId });

export const balances = router({
  list: signedIn.input(ofPerson.partial()).query(({ ctx, input }) => listBalances(ctx.actor, input.employee_id)),
  adjustments: signedIn.input(ofPerson).query(({ ctx, input }) => listAdjustments(ctx.actor, input.employee_id)),
  areAdjusted: managesRuns.query(({ ctx }) => hasAdjustments(ctx.actor)),
  adjust: managesRuns
    .input(newAdjustmentSchema.extend({ ...ofPerson.shape, idempotency_key: z.string().max(255).optional() }))
    .mutation(
      async ({ ctx, input }) =>
        (await addAdjustment(ctx.actor, input.employee_id, input, input.idempotency_key)).adjustment,
    ),
  cancel: managesRuns
    .input(byId.extend(ofPerson.shape))
    .mutation(({ ctx, input }) => cancelAdjustment(ctx.actor, input.employee_id, input.id)),
});
