import { expect, test, vi } from "vitest";
import { MONTH, charge, move, paper, refusalOf, send, set, useCompany } from "../../../e2e/support/scene";
import { assignCards } from "../cards/holders";
import { importStatement } from "../cards/import";
import { listStatements, undoStatement } from "../cards/statements";
import { editExpense } from "../expenses/edit";
import { closeRun } from "../pay-runs/close";
import { createRun } from "../pay-runs/create";
import { returnPayment } from "../pay-runs/returns";

vi.mock("@/infra/decoder/process", () => import("../../../e2e/simulation/decoder"));

const by = useCompany();
const SHOP = paper("Alder Works", "80.00");

/** Each sets something up for Fay, and returns the action from which she would gain. */
const GAINS = {
  async "undoing the statement of their own card"() {
    await charge(by.fay, ["ALDER WORKS", "80.00"]);
    const [{ id }] = await listStatements(by.fay);
    return (actor) => undoStatement(actor, id);
  },
  async "undoing a colleague's statement that flags their own claim"() {
    await charge(by.ann, ["ALDER WORKS", "80.00"]);
    await send(by.fay, SHOP);
    const [{ id }] = await listStatements(by.fay);
    return (actor) => undoStatement(actor, id);
  },
  "giving their own card to a colleague": () => (actor) =>
    assignCards(actor, [{ card: "8888", holder: "SAMPLE FAY", employee_id: "ann" }]),
  "importing their own card's lines for a colleague": () => (actor) =>
    importStatement(actor, Buffer.from("Date,Description,Cardholder,Debit\n2026-02-10,ALDER WORKS,SAMPLE FAY,80.00"), {
      employee_id: "ann",
    }),
  async "moving a colleague's claim to themselves"() {
    const { id } = await send(by.ann, SHOP);
    return (actor) => editExpense(actor, id, { employee_id: "fay" });
  },
  async "moving their own debt to a colleague"() {
    const { id } = await send(by.fay, SHOP, { refund: "true" });
    return (actor) => editExpense(actor, id, { employee_id: "ann" });
  },
  async "making what their own card paid into a claim"() {
    await charge(by.fay, ["ALDER WORKS", "80.00"]);
    const { id } = await send(by.fay, SHOP, { paid_by: "company" });
    return (actor) => editExpense(actor, id, { paid_by: "employee" });
  },
  async "reopening their own debt"() {
    const debt = await move(by.ada, await send(by.fay, SHOP, { refund: "true" }), "approved");
    return (actor) => move(actor, debt, "pending_review");
  },
  async "having their own payment made again"() {
    await move(by.ada, await send(by.fay, SHOP), "approved");
    const { id } = await closeRun(by.fay, (await createRun(by.fay, MONTH)).id, "paid");
    return (actor) => returnPayment(actor, id, { employee_id: "fay" });
  },
};

test.each(Object.keys(GAINS))("finance needs a colleague for %s, also with a key that they made", async (name) => {
  const act = await GAINS[name]();
  const outcomes = [];
  for (const actor of [by.fay, { ...by.ada, makerKeys: ["fay"] }, by.ada]) outcomes.push(await refusalOf(act(actor)));
  expect(outcomes).toEqual(["self_approval", "self_approval", "done"]);
});

test.each(Object.keys(GAINS))("with self-approval, nobody else is needed for %s", async (name) => {
  await set({ allow_self_approval: true });
  expect(await refusalOf((await GAINS[name]())(by.fay))).toBe("done");
});
