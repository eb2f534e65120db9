import { expect, test } from "vitest";
import { DAY, MONTH, fresh, move, paper, send, set, useCompany, warned } from "../../../e2e/support/scene";
import { enterExpense } from "../expenses/enter";
import { changePerson } from "../people/change";
import { setRate } from "../rates/save";
import { erasePerson } from "../retention/erase";
import { closeRun } from "./close";
import { createRun } from "./create";
import { exportRun } from "./export";

const by = useCompany();

const drive = async (distance, expense_date) =>
  (await enterExpense(by.ann, { kind: "mileage", vehicle: "car", distance, expense_date })).expense;
const atFullRate = async (journey) => (await fresh(journey)).mileage.parts[0].distance;
const approvedClaim = async (total) => move(by.fay, await send(by.ann, paper("Alder Works", total)), "approved");

test("a journey that is rejected and sent again gets its part of the tier back", async () => {
  const [first, second] = [await drive("700", "2026-02-02"), await drive("700", "2026-02-03")];
  await move(by.fay, first, "rejected");
  await move(by.ann, first, "pending_review");
  expect([await atFullRate(first), await atFullRate(second)]).toEqual(["700", "300"]);
  for (const journey of [first, second]) await move(by.fay, journey, "approved");
  expect(await warned()).toEqual([]);
});

test("a run says when a rejection has left part of the tier unused, which reopening or the next journey mends", async () => {
  const [first, second] = [await drive("700", "2026-02-02"), await drive("700", "2026-02-03")];
  await move(by.fay, second, "approved");
  await move(by.fay, first, "rejected");
  expect(await warned()).toEqual(["mileage_tier"]);
  const third = await drive("500", "2026-02-04");
  expect(await atFullRate(third)).toBe("500");
  for (const status of ["pending_review", "approved"]) await move(by.fay, second, status);
  expect([await atFullRate(second), await warned()]).toEqual(["500", []]);
});

test.each([
  ["automatic approval", { auto_approve_below: "100" }, []],
  ["one manager", { manager_approval: true, second_manager_above: "100" }, ["max", "fay"]],
])("a run warns when a corrected rate lifts an expense above what %s is good for", async (_, policy, approvers) => {
  await set(policy);
  await setRate(by.fay, { date: DAY, base: "GBP", quote: "USD", rate: "1.1" });
  const expense = await send(by.ann, paper("Quay Prints", "85.00", { currency: "GBP" }));
  for (const key of approvers) await move(by[key], expense, "approved");
  expect([(await fresh(expense)).status, await warned()]).toEqual(["approved", []]);
  await setRate(by.fay, { date: DAY, base: "GBP", quote: "USD", rate: "1.27" });
  expect(await warned()).toEqual(["revalued"]);
});

test("a run warns of a debt or an audited expense that its payee has taken back, until it is in review again", async () => {
  await approvedClaim("300.00");
  await set({ auto_approve_below: "50", audit_percent: 100 });
  const dropped = [
    await send(by.ann, paper("Birch Supply", "80.00"), { refund: "true" }),
    await send(by.ann, paper("Cedar Books", "20.00")),
  ];
  for (const expense of [...dropped, await send(by.ann, paper("Dock Paper", "70.00"))])
    await move(by.ann, expense, "draft");
  expect(await warned()).toEqual(["taken_back", "taken_back"]);
  for (const expense of dropped) await move(by.fay, expense, "pending_review");
  expect(await warned()).toEqual([]);
});

test("where a second person is required, one run shows that a debt was rejected", async () => {
  await approvedClaim("300.00");
  await move(by.fay, await send(by.ann, paper("Birch Supply", "80.00"), { refund: "true" }), "rejected");
  expect(await warned()).toEqual([]);
  await set({ require_second_person: true });
  expect(await warned()).toEqual(["debt_rejected"]);
  await closeRun(by.fay, (await createRun(by.fay, MONTH)).id, "paid");
  await approvedClaim("200.00");
  expect(await warned()).toEqual([]);
});

test("a leaver's debt that was taken back is warned of though they are in no run, and stops their erasure", async () => {
  await move(by.bob, await send(by.bob, paper("Birch Supply", "80.00"), { refund: "true" }), "draft");
  await changePerson(by.ada, "bob", { active: false });
  expect(await warned()).toEqual(["taken_back"]);
  await expect(erasePerson("bob", false)).rejects.toThrow("took back");
});

test("a run warns where someone has set the rate that their own charge was checked by", async () => {
  await setRate(by.fay, { date: DAY, base: "GBP", quote: "USD", rate: "1.36" });
  await move(
    by.ada,
    await send(by.fay, paper("Quay Prints", "100.00", { currency: "GBP" }), { charged: "136.00" }),
    "approved",
  );
  expect(await warned()).toEqual(["own_rate"]);
});

test("a copy is warned of in place of an expense whose bank file was taken", async () => {
  await set({ home_currency: "GBP" });
  const bill = paper("Alder Works", "410.00", { currency: "GBP" });
  const first = await move(by.fay, await send(by.ann, bill), "approved");
  const run = await createRun(by.fay, MONTH);
  await exportRun(by.fay, run.id, "payees");
  await closeRun(by.fay, run.id, "cancelled");
  const copy = await send(by.ann, bill);
  for (const status of ["pending_review", "rejected"]) await move(by.fay, first, status);
  expect((await move(by.fay, copy, "approved")).flags).toEqual([]);
  expect(await warned()).toEqual(["was_exported"]);
});
