// What people do in a simulated company. Each action has a weight, its random values, and the services that it calls.
import fc from "fast-check";
import { read } from "@/infra/db/client";
import { answerFlag } from "@/services/approvals/answer-flag";
import { addComment } from "@/services/approvals/comments";
import { addAdjustment, cancelAdjustment } from "@/services/balances/adjustments";
import { changeLine } from "@/services/cards/change";
import { importStatement } from "@/services/cards/import";
import { undoStatement } from "@/services/cards/statements";
import { deleteDraft } from "@/services/expenses/delete-draft";
import { editExpense } from "@/services/expenses/edit";
import { enterExpense } from "@/services/expenses/enter";
import { getExpense } from "@/services/expenses/get";
import { joinDrafts } from "@/services/expenses/join";
import { uploadExpense } from "@/services/expenses/upload";
import { addFile, removeFile } from "@/services/files/attach";
import { closeRun } from "@/services/pay-runs/close";
import { createRun } from "@/services/pay-runs/create";
import { returnPayment } from "@/services/pay-runs/returns";
import { changePerson } from "@/services/people/change";
import { setRate } from "@/services/rates/save";
import { changeSettings } from "@/services/settings/change";
import { receiveAndValidateFile } from "@/services/storage/incoming";
import {
  any,
  record,
  person,
  owner,
  back,
  by,
  readFile,
  expenses,
  neverSent,
  editable,
  onExpense,
  move,
  onLine,
  onRun,
  storiesOf,
} from "./choices";
import { actorOf, pick } from "./company";
import { DAYS, PURCHASES, claimFor, fileFor, statementFor } from "./purchases";

const day = any(DAYS[0], ...DAYS);
const charge = { purchase: any(...Object.keys(PURCHASES)), day };
const paper = { ...charge, shot: any(1, 1, 2, 3, 4, 5, "blurred") };

const upload = (shown) => receiveAndValidateFile(`${shown.purchase}.pdf`, "", [fileFor(shown)]);

const EDITS = fc.oneof(
  record(charge).map(claimFor),
  record({ expense_date: day }),
  record({ amount: any("4.50", "20.00", "24.00", "480.00", "600.00") }),
  record({ paid_by: any("employee", "company") }),
  any(
    { description: "With a customer" },
    { merchant: "Team lunch" },
    { category: "travel" },
    { trip: "Spring fair", project: "Sales" },
    { charged: "508.00" },
    { refund: true },
    { distance: "700" },
  ),
);

const POLICIES = any(
  { category_limits: { meals: "22" } },
  { category_limits: { lodging: "400", meals: "500" } },
  { category_limits: {} },
  { max_age_days: 30 },
  { max_age_days: null },
  { description_required: ["lodging"] },
  { manager_approval: true, second_manager_above: "450" },
  { manager_approval: true },
  { manager_approval: false },
  { second_manager_above: "22" },
  { second_manager_above: null },
  { auto_approve_below: "50" },
  { auto_approve_below: "50", audit_percent: 100 },
  { allow_self_approval: true },
  { require_second_person: true },
  { track_tax: true },
  { home_currency: "GBP" },
);

export const ACTIONS = {
  send: {
    weight: 12,
    values: {
      ...{ owner, by: any("owner", "owner", "owner", "owner", "sam", "fay"), ...paper },
      ...{ as: any("claim", "claim", "company", "draft", "photo"), isRead: fc.boolean(), times: any(1, 1, 1, 1, 2, 7) },
    },
    async run({ owner, by, as, isRead, times, ...shown }) {
      const claim = as === "photo" ? {} : claimFor(shown);
      const draft = String(as === "draft" || as === "photo");
      const fields = { ...claim, employee_id: owner, draft, ...(as === "company" && { paid_by: as }) };
      for (let count = 0; count < times; count++) {
        const actor = await actorOf(by === "owner" ? owner : by);
        const { expense } = await uploadExpense(actor, { file: await upload(shown), fields });
        if (isRead) await readFile(expense.id);
      }
    },
  },
  enter: {
    weight: 3,
    values: { owner, kind: any("mileage", "per_diem", "receipt"), draft: fc.boolean(), ...charge },
    async run({ owner, kind, draft, ...bought }) {
      const fields = {
        mileage: { expense_date: bought.day, distance: "700", vehicle: "car" },
        per_diem: { place: "Sampleland", start: DAYS[0], end: bought.day },
        receipt: { ...claimFor(bought), description: "Lost" },
      };
      return enterExpense(await actorOf(owner), { kind, draft, ...fields[kind] });
    },
  },
  read: {
    weight: 4,
    values: { back },
    async run({ back }) {
      const file = pick(await read().expenseFile.findMany({ where: { reading: null }, orderBy: { seq: "asc" } }), back);
      return file && readFile(file.id);
    },
  },
  edit: {
    weight: 7,
    values: { back, by: by("owner", "fay"), edit: EDITS },
    run: onExpense(editable, (actor, { id }, { edit }) => editExpense(actor, id, edit)),
  },
  split: {
    weight: 2,
    values: { back, by: by("owner", "fay"), part: any({ personal: true }, { category: "lodging" }) },
    run: onExpense(editable, (actor, { id, amount }, { part }) => {
      const lines = [{ amount: (Math.abs(Number(amount)) - 100) / 100 }, { amount: 1, ...part }];
      return editExpense(actor, id, { lines });
    }),
  },
  moveTo: {
    weight: 2,
    values: { back, by: by("fay"), owner },
    run: onExpense(editable, (actor, { id }, { owner }) => editExpense(actor, id, { employee_id: owner })),
  },
  attach: {
    weight: 2,
    values: { back, by: by("owner"), ...paper },
    run: onExpense(editable, async (actor, { id }, shown) => addFile(actor, id, await upload(shown))),
  },
  detach: {
    weight: 1,
    values: { back, by: by("owner") },
    run: onExpense({ ...neverSent, files: { some: {} } }, async (actor, { id, seq }) =>
      removeFile(actor, id, (await read().expenseFile.findFirst({ where: { receiptSeq: seq } })).id),
    ),
  },
  join: {
    weight: 2,
    values: { back, by: by("owner") },
    run: onExpense(neverSent, async (actor, { id, ownerKey }) => {
      const others = await expenses({ ...neverSent, ownerKey, id: { not: id } });
      return others.length > 0 && joinDrafts(actor, id, { receipt_ids: others.slice(-2).map((one) => one.id) });
    }),
  },
  remove: {
    weight: 3,
    values: { back, by: by("owner") },
    run: onExpense(neverSent, (actor, { id }) => deleteDraft(actor, id)),
  },
  comment: {
    weight: 1,
    values: { back, by: by("owner", "due") },
    run: onExpense({}, (actor, { id }) => addComment(actor, id, "Who came?")),
  },
  answer: {
    weight: 2,
    values: { back, by: by("fay", "due") },
    run: onExpense({ flags: { some: {} } }, async (actor, { id }) => {
      const [flag] = (await getExpense(actor, id)).flags;
      return flag && answerFlag(actor, id, { flag_id: flag.id, note: "It is in order." });
    }),
  },
  submit: move(4, { status: { in: ["draft", "rejected"] } }, "pending_review", "owner"),
  withdraw: move(3, { status: "pending_review" }, "draft", "owner"),
  approve: move(9, { status: { in: ["pending_review", "rejected"] } }, "approved", "due", "due", "fay", "ada"),
  reject: move(4, { status: { in: ["pending_review", "approved"] } }, "rejected", "due", "fay"),
  reopen: move(4, { status: { not: "draft" } }, "pending_review", "fay", "fay", "max"),

  importStatement: {
    weight: 6,
    values: { owner, charges: fc.array(record(charge), { minLength: 1, maxLength: 4 }) },
    run: async ({ owner, charges }) =>
      importStatement(await actorOf("fay"), statementFor(charges), { employee_id: owner }),
  },
  undoStatement: {
    weight: 1,
    values: { back, by: by("fay") },
    async run({ back, by }) {
      const statement = pick(await read().statement.findMany({ orderBy: { seq: "asc" } }), back);
      return statement && undoStatement(await actorOf(by), statement.id);
    },
  },
  match: {
    weight: 2,
    values: { back, by: by("owner", "fay"), expense: back },
    run: onLine({}, async (actor, { id, personKey }, { expense }) => {
      const chosen = pick(await expenses({ ownerKey: personKey }), expense);
      return chosen && changeLine(actor, id, { receipt_id: chosen.id });
    }),
  },
  unmatch: {
    weight: 2,
    values: { back, by: by("fay") },
    run: onLine({ matches: { some: {} } }, (actor, { id }) => changeLine(actor, id, { receipt_id: null })),
  },
  markLine: {
    weight: 2,
    values: { back, by: by("fay"), change: any({ set_aside: "other" }, { set_aside: null }, { personal: true }) },
    run: onLine({}, (actor, { id }, { change }) => changeLine(actor, id, change)),
  },

  setRate: {
    weight: 3,
    values: { date: any("2026-02-06", ...DAYS), rate: any("0.127", "1.27", "1.5") },
    run: async (rate) => setRate(await actorOf("fay"), { base: "GBP", quote: "USD", ...rate }),
  },
  changePolicy: {
    weight: 5,
    values: { change: POLICIES },
    run: async ({ change }) => changeSettings(await actorOf("ada"), change),
  },
  changePerson: {
    weight: 3,
    values: {
      id: any("ann", "max", "max", "bea"),
      change: fc.oneof(
        record({ manager: fc.option(person) }),
        record({ active: fc.boolean() }),
        record({ stand_in: person, stand_in_until: any("2999-01-01") }),
      ),
    },
    run: async ({ id, change }) => changePerson(await actorOf("ada"), id, change),
  },

  adjust: {
    weight: 2,
    values: {
      by: by("fay", "ada"),
      owner,
      kind: any("advance", "repayment", "write_off"),
      amount: any("1.00", "4.50", "500"),
    },
    run: async ({ by, owner, ...given }) => addAdjustment(await actorOf(by), owner, given),
  },
  cancelAdjustment: {
    weight: 1,
    values: { back, by: by("fay") },
    async run({ back, by }) {
      const chosen = pick(await read().adjustment.findMany({ orderBy: { seq: "asc" } }), back);
      return chosen && cancelAdjustment(await actorOf(by), chosen.personKey, chosen.id);
    },
  },

  makeRun: {
    weight: 2,
    values: { by: by("fay") },
    run: async ({ by }) => createRun(await actorOf(by), { month: "2026-02" }),
  },
  cancelRun: {
    weight: 1,
    values: { back, by: by("fay") },
    run: onRun("open", (actor, { id }) => closeRun(actor, id, "cancelled")),
  },
  payRun: {
    weight: 2,
    values: { back, by: by("fay") },
    run: onRun("open", (actor, { id }) => closeRun(actor, id, "paid")),
  },
  returnPayment: {
    weight: 2,
    values: { back, by: by("fay") },
    run: onRun(
      "paid",
      (actor, { id, payees: [payee] }) => payee && returnPayment(actor, id, { employee_id: payee.employeeId }),
    ),
  },
};

export const stories = storiesOf(ACTIONS);
