import { expect, test, vi } from "vitest";
import {
  DAY,
  charge,
  fresh,
  kindsOf,
  messagesOf,
  move,
  paper,
  refusalOf,
  send,
  set,
  useCompany,
  warned,
} from "../../../e2e/support/scene";
import { changeLine } from "../cards/change";
import { editExpense } from "../expenses/edit";
import { setRate } from "../rates/save";

vi.mock("@/infra/decoder/process", () => import("../../../e2e/simulation/decoder"));

const by = useCompany();
const personal = (amount) => ({ paid_by: "company", lines: JSON.stringify([{ amount, personal: true }]) });

test("a card's credit that is marked as personal is flagged, and warned of even though its approver saw that", async () => {
  const [line] = await charge(by.ann, ["PAYMENT RECEIVED THANK YOU", "-2500.00"]);
  const expense = { id: (await changeLine(by.ann, line.id, { personal: true })).receipt_id };
  expect(await messagesOf(expense)).toContain("pays its owner 2,500.00 USD");
  await move(by.fay, expense, "approved");
  expect(await warned()).toEqual(["personal_refund"]);
});

test("a purchase that is sent as a personal refund is held to the limit", async () => {
  await set({ category_limits: { other: "500" } });
  const expense = await send(by.ann, paper("Alder Works", "3000.00"), { ...personal("3000"), refund: "true" });
  expect(await kindsOf(expense)).toEqual(["policy", "refund"]);
});

test("whoever turns a debt into a payment cannot approve it, but may after making it larger", async () => {
  await set({ require_second_person: true });
  const debt = await send(by.ann, paper("Alder Works", "80.00"), personal("80"));
  await editExpense(by.fay, debt.id, { refund: true, amount: "4000", lines: [{ amount: "4000", personal: true }] });
  expect(await refusalOf(move(by.fay, debt, "approved"))).toBe("second_person");

  const lunch = await send(by.ann, paper("Noodle Bar", "48.00"), { paid_by: "company" });
  await editExpense(by.fay, lunch.id, { lines: [{ amount: "18" }, { amount: "30", personal: true }] });
  expect((await move(by.fay, lunch, "approved")).owed_cents).toBe(-3000);
});

test("what a reviewer has cut is flagged when its owner puts it back, and is not approved automatically", async () => {
  const lunch = await send(by.ann, paper("Noodle Bar", "48.00"));
  await set({ auto_approve_below: "50" });
  await editExpense(by.fay, lunch.id, { lines: [{ amount: "18" }, { amount: "30", personal: true }] });
  await move(by.ann, lunch, "draft");
  await editExpense(by.ann, lunch.id, { lines: [] });
  expect((await move(by.ann, lunch, "pending_review")).status).toBe("pending_review");
  expect(await messagesOf(lunch)).toBe(
    "As a reviewer left it, its owner got 18.00 USD. After their edit they get 48.00 USD.",
  );
  await editExpense(by.ann, lunch.id, { lines: [{ amount: "10" }, { amount: "38", personal: true }] });
  expect(await kindsOf(lunch)).toEqual([]);
});

test("a debt that its owner edits away is flagged", async () => {
  const debt = await send(by.ann, paper("Alder Works", "80.00"), personal("80"));
  await editExpense(by.ann, debt.id, { lines: [] });
  expect(await messagesOf(debt)).toBe("As it was sent, its owner owed 80.00 USD. After their edit they get 0.00 USD.");
});

test("a charge that is far too low is flagged, and gets an expense past neither the limit nor a manager", async () => {
  await set({ home_currency: "EUR", auto_approve_below: "50", manager_approval: true, second_manager_above: "1000" });
  const abroad = (merchant, total) => send(by.ann, paper(merchant, total), { paid_by: "company", charged: "9.00" });
  const withoutRate = await abroad("Alder Works", "4800.00");
  await setRate(by.fay, { date: DAY, base: "EUR", quote: "USD", rate: "1.1" });
  for (const expense of [withoutRate, await abroad("Birch Supply", "4700.00")]) {
    expect(await kindsOf(expense)).toEqual(["charged"]);
    expect((await move(by.max, expense, "approved")).waiting_for.employee_id).toBe("bea");
  }
});

test("automatic approval needs the tax, the charge and the category's limit to agree with the evidence", async () => {
  await set({ auto_approve_below: "50", category_limits: { meals: "30" } });
  await setRate(by.fay, { date: DAY, base: "GBP", quote: "USD", rate: "1.25" });
  const statusOf = async (shown, fields) => (await send(by.ann, shown, fields)).status;
  const taxed = (merchant, total, net) => paper(merchant, total, { rows: [`Subtotal  ${net}`, "Tax  2.00"] });
  expect([
    await statusOf(taxed("Alder Works", "22.00", "20.00"), { tax: "2.00" }),
    await statusOf(taxed("Birch Supply", "23.00", "21.00"), { tax: "1.00" }),
    await statusOf(paper("Cedar Books", "24.00"), { tax: "4.00" }),
    await statusOf(paper("Quay Prints", "20.00", { currency: "GBP" }), { charged: "26.00" }),
    await statusOf(paper("Corner Restaurant", "45.00"), { category: "supplies" }),
  ]).toEqual(["approved", ...Array(4).fill("pending_review")]);

  await charge(by.ann, ["DOCK PAPER", "26.10"]);
  const draft = await send(by.ann, paper("Dock Paper", "21.00", { currency: "GBP" }), { draft: "true" });
  await move(by.ann, draft, "pending_review");
  expect(await fresh(draft)).toMatchObject({ status: "approved", charged_cents: 2610 });
});
