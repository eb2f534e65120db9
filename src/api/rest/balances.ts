import { z } from "zod";
import { balanceSchema, adjustmentSchema, newAdjustmentSchema } from "@/domain/balances/adjustment";
import { employeeId, parseInput } from "@/domain/text/fields";
import { listAdjustments, addAdjustment, cancelAdjustment } from "@/services/balances/adjustments";
import { listBalances } from "@/services/balances/balances";
import { json } from "../answers";
import { jsonOf } from "../body";
import { idempotencyHeaders, idempotencyKeyOf } from "./idempotency";
import { route } from "./route";

const common = { tag: "Balances", path: "/people/{employee_id}/adjustments", permission: "manage:pay_runs" } as const;

export const getBalances = route(
  {
    ...common,
    method: "GET",
    path: "/balances",
    permission: "use:own",
    summary: "What each person is owed or owes, in the home currency. Employees get their own",
    query: z.object({ employee_id: employeeId.optional() }),
    answer: { status: 200, json: z.array(balanceSchema) },
  },
  async ({ actor, query }) => json(await listBalances(actor, query.employee_id)),
);

export const getAdjustments = route(
  {
    ...common,
    method: "GET",
    permission: "use:own",
    summary: "A person's advances, repayments and write-offs, for finance and for that person",
    answer: { status: 200, json: z.array(adjustmentSchema) },
  },
  async ({ actor, id }) => json(await listAdjustments(actor, id)),
);

export const postAdjustment = route(
  {
    ...common,
    method: "POST",
    summary: "Give an advance, or record a repayment or a write-off",
    headers: idempotencyHeaders,
    json: newAdjustmentSchema,
    answer: { status: 201, json: adjustmentSchema },
  },
  async ({ actor, id, request }) => {
    const given = parseInput(newAdjustmentSchema, await jsonOf(request));
    const { adjustment, isRepeat } = await addAdjustment(actor, id, given, idempotencyKeyOf(request));
    return json(adjustment, 201, isRepeat ? { "Idempotent-Replayed": "true" } : {});
  },
);

export const deleteAdjustment = route(
  {
    ...common,
    method: "DELETE",
    path: "/people/{employee_id}/adjustments/{adjustment_id}",
    summary: "Cancel an adjustment that no run has taken",
    answer: { status: 204 },
  },
  async ({ actor, id, adjustmentId = "" }) => {
    await cancelAdjustment(actor, id, adjustmentId);
    return new Response(null, { status: 204 });
  },
);
