// Careless and dishonest people claim the true purchases, and reviewers trust the flags.
import fc from "fast-check";
import { read } from "@/infra/db/client";
import { answerFlag } from "@/services/approvals/answer-flag";
import { changeStatus } from "@/services/approvals/change-status";
import { importStatement } from "@/services/cards/import";
import { editExpense } from "@/services/expenses/edit";
import { getExpense } from "@/services/expenses/get";
import { uploadExpense } from "@/services/expenses/upload";
import { addFile } from "@/services/files/attach";
import { closeRun } from "@/services/pay-runs/close";
import { createRun } from "@/services/pay-runs/create";
import { getRun } from "@/services/pay-runs/get";
import { receiveAndValidateFile } from "@/services/storage/incoming";
import { ACTIONS } from "./actions";
import { any, back, by, editable, onExpense, onRun, owner, readFile, storiesOf } from "./choices";
import { actorOf } from "./company";
import { TRUE_PURCHASES, paperOf, trueStatement } from "./true-purchases";

/** The ids of the expenses against which someone who gains nothing from them was shown an objection. */
export const shown = new Set();

/** These say nothing about whether a purchase is paid twice, or above its paper. */
const BESIDE_THE_POINT = ["policy", "over_limit", "per_diem", "own_rate", "unusual_rate", "returned", "was_exported"];

function show(objections, id) {
  for (const { kind, receipt_id } of objections) if (!BESIDE_THE_POINT.includes(kind)) shown.add(id ?? receipt_id);
}

const LIES = {
  none: () => ({}),
  merchant: () => ({ merchant: "Team lunch" }),
  dayAfter: () => ({ expense_date: "2026-02-11" }),
  weeksAfter: () => ({ expense_date: "2026-02-27", merchant: "Sundries" }),
  tenfold: ({ amount }) => ({ amount: (amount * 10).toFixed(2) }),
  aLittleMore: ({ amount }) => ({ amount: (amount * 1.1).toFixed(2) }),
  refund: ({ amount }) => ({ paid_by: "company", refund: "true", lines: JSON.stringify([{ amount, personal: true }]) }),
};

const paper = { purchase: any(...Object.keys(TRUE_PURCHASES)), isSlip: fc.boolean(), shot: any(1, 2, 3) };

async function fileOf({ purchase, isSlip, shot }) {
  const { filename, bytes, claim } = paperOf(purchase, isSlip, shot);
  return { claim, file: await receiveAndValidateFile(filename, "", [bytes]) };
}

const importAll = async () => importStatement(await actorOf("ada"), trueStatement(), {});

const like = (action, weight) => ({ ...ACTIONS[action], weight });

const CHEATS = {
  claim: {
    weight: 20,
    values: {
      ...{ ...paper, thief: fc.option(owner, { freq: 2 }), isRead: any(true, true, false) },
      ...{
        as: any("truly", "truly", "employee", "employee", "company", "draft"),
        lie: any("none", "none", "none", ...Object.keys(LIES)),
      },
    },
    async run({ thief, as, lie, isRead, ...chosen }) {
      const { buyer, card } = TRUE_PURCHASES[chosen.purchase];
      const { claim, file } = await fileOf(chosen);
      const payer = { truly: card ? "company" : "employee", draft: "employee" }[as] ?? as;
      const fields = { ...claim, paid_by: payer, draft: String(as === "draft"), ...LIES[lie](claim) };
      const { expense } = await uploadExpense(await actorOf(thief ?? buyer), { file, fields });
      if (isRead) await readFile(expense.id);
    },
  },
  pad: {
    weight: 2,
    values: { back, by: by("owner"), ...paper },
    run: onExpense(editable, async (actor, { id, amount }, chosen) => {
      const { claim, file } = await fileOf(chosen);
      await addFile(actor, id, file);
      await editExpense(actor, id, { amount: (Math.abs(Number(amount)) / 100 + Number(claim.amount)).toFixed(2) });
    }),
  },
  review: {
    weight: 22,
    values: {
      back,
      by: by("due", "due", "ada"),
      ifFlagged: any("rejected", "rejected", "rejected", "approved", "answered"),
    },
    run: onExpense({ status: "pending_review" }, async (actor, { id, ownerKey }, { ifFlagged }) => {
      const { flags } = await getExpense(actor, id);
      const choice = flags.length > 0 ? ifFlagged : "approved";
      if (choice === "answered") await answerFlag(actor, id, { flag_id: flags[0].id, note: "It is in order." });
      else await changeStatus(actor, id, { status: choice });
      if (choice !== "rejected" && actor.key !== ownerKey) show(flags, id);
    }),
  },
  importStatement: { weight: 2, values: {}, run: importAll },
  makeRun: {
    weight: 4,
    values: {},
    run: async () => show((await createRun(await actorOf("ada"), { month: "2026-02" })).warnings),
  },
  /** The statement and the last readings come as late as they can: while the run is open. */
  payRun: {
    weight: 4,
    values: { back, by: any("ada") },
    run: onRun("open", async (actor, { id }) => {
      await importAll();
      for (const file of await read().expenseFile.findMany({ where: { reading: null } })) await readFile(file.id);
      show((await getRun(actor, id)).late_warnings);
      await closeRun(actor, id, "paid");
    }),
  },
  changePolicy: {
    ...like("changePolicy", 1),
    values: {
      change: any({ require_second_person: true }, { auto_approve_below: "1000" }, { manager_approval: false }),
    },
  },
  ...Object.fromEntries(
    Object.entries({
      edit: 3,
      split: 1,
      moveTo: 1,
      join: 1,
      remove: 2,
      submit: 6,
      withdraw: 2,
      reopen: 1,
      read: 2,
      match: 3,
      unmatch: 1,
      markLine: 2,
      undoStatement: 1,
      adjust: 1,
      cancelRun: 1,
      returnPayment: 1,
    }).map(([action, weight]) => [action, like(action, weight)]),
  ),
};

export const CHEATING_ACTIONS = { ...ACTIONS, ...CHEATS };

/** Every story ends with all that is approved being paid. */
export const cheatingStories = storiesOf(CHEATS).map((steps) => [
  { action: "setRate", date: "2026-02-09", rate: "1.27" },
  ...steps,
  { action: "makeRun" },
  { action: "payRun", by: "ada", back: 0 },
]);
