// The random values that actions take, and the ways in which they pick what to act on.
import fc from "fast-check";
import { read } from "@/infra/db/client";
import { changeStatus } from "@/services/approvals/change-status";
import { readReceipt } from "@/services/reading/read-receipt";
import { PEOPLE, actorOf, pick } from "./company";
import { Decoder } from "./decoder";

export const any = (...values) => fc.constantFrom(...values);
export const record = (shape) => fc.record(shape, { noNullPrototype: true });

export const person = any(...Object.keys(PEOPLE));
export const owner = any("ann", "ann", "ann", "ann", "bob", "max", "fay");
export const back = fc.oneof(fc.nat(2), fc.nat(12));
/** Most actions are taken by someone who may. The rest are tried by anyone, and are mostly refused. */
export const by = (...likely) => fc.oneof({ weight: 6, arbitrary: any(...likely) }, person);

export const readFile = (id) => readReceipt({ subject: id }, new Decoder());
export const expenses = (where) =>
  read().receipt.findMany({ where, include: { approval: true }, orderBy: { seq: "asc" } });
export const neverSent = { submittedAt: null };
export const editable = { status: { not: "approved" } };

/** An action on one of the expenses that fit `where`. */
export const onExpense = (where, act) => async (values) => {
  const row = pick(await expenses(where), values.back);
  const key = row && ({ owner: row.ownerKey, due: row.approval?.waitingKey ?? "fay" }[values.by] ?? values.by);
  return row && act(await actorOf(key), row, values);
};

export const move = (weight, where, status, ...likely) => ({
  weight,
  values: { back, by: by(...likely), override: any(false, false, true) },
  run: onExpense(where, (actor, { id }, { override }) =>
    changeStatus(actor, id, { status, ...(override && { override, notes: "A reason" }) }),
  ),
});

export const onLine = (where, act) => async (values) => {
  const line = pick(await read().cardLine.findMany({ where, orderBy: { id: "asc" } }), values.back);
  return line && act(await actorOf(values.by === "owner" ? line.personKey : values.by), line, values);
};

export const onRun = (status, act) => async (values) => {
  const runs = await read().payRun.findMany({ where: { status }, include: { payees: true }, orderBy: { seq: "asc" } });
  const run = pick(runs, values.back);
  return run && act(await actorOf(values.by), run);
};

/** Some settings come first, so that most stories have managers or automatic approval on. */
export function storiesOf(actions) {
  const step = fc.oneof(
    ...Object.entries(actions).map(([action, { weight, values }]) => ({
      weight,
      arbitrary: record({ action: fc.constant(action), ...values }),
    })),
  );
  return fc
    .tuple(
      fc.subarray([{ manager_approval: true, second_manager_above: "450" }, { auto_approve_below: "50" }]),
      fc.array(step, { maxLength: 80, size: "max" }),
    )
    .map(([settings, steps]) => [...settings.map((change) => ({ action: "changePolicy", change })), ...steps]);
}
