import { buffer } from "node:stream/consumers";
import { expect, test } from "vitest";
import { write } from "@/infra/db/client";
import { MONTH, aboutMoney, move, paper, refusalOf, send, set, useCompany, warned } from "../../../e2e/support/scene";
import { cents, rowsOf } from "../../../e2e/support/tables";
import { closeRun } from "../pay-runs/close";
import { createRun } from "../pay-runs/create";
import { exportRun } from "../pay-runs/export";
import { previewRun } from "../pay-runs/get";
import { returnPayment } from "../pay-runs/returns";
import { changePerson } from "../people/change";
import { erasePerson } from "../retention/erase";
import { verify } from "../verify/verify";
import { addAdjustment, cancelAdjustment, listAdjustments } from "./adjustments";
import { listBalances } from "./balances";

const by = useCompany();

const adjust = async (kind, amount, key) =>
  (await addAdjustment(by.fay, "ann", { kind, amount, note: "Spring fair" }, key)).adjustment;
const spend = async (total, fields) =>
  move(by.fay, await send(by.ann, paper("Alder Works", total), fields), "approved");
const pay = async () => closeRun(by.fay, (await createRun(by.fay, MONTH)).id, "paid");
const tableOf = async ({ id }, format) => rowsOf({ bytes: await buffer((await exportRun(by.fay, id, format)).chunks) });

async function balance() {
  const [{ to_pay_cents, in_run_cents, in_review_cents }, ...others] = await listBalances(by.ann);
  expect(others).toEqual([]);
  return [to_pay_cents, in_run_cents, in_review_cents];
}

const journalOf = async (run) =>
  (await tableOf(run, "quickbooks")).map((row) => [
    row["Account Name"],
    cents([row], "Debits") - cents([row], "Credits"),
  ]);

async function problems() {
  const all = [];
  for await (const { problem } of verify()) all.push(problem);
  return all;
}

test("an advance is paid out once, is then owed back, and later expenses are set against it", async () => {
  await adjust("advance", "500");
  expect(await balance()).toEqual([50_000, 0, 0]);
  await closeRun(by.fay, (await createRun(by.fay, MONTH)).id, "cancelled");
  const first = await createRun(by.fay, MONTH);
  expect([aboutMoney(first.warnings), await balance()]).toEqual([["advance"], [0, 50_000, 0]]);
  await closeRun(by.fay, first.id, "paid");
  expect(await journalOf(first)).toEqual([
    ["Employee Advances", 50_000],
    ["Employee Reimbursements", -50_000],
  ]);

  await spend("300.00");
  await send(by.ann, paper("Birch Supply", "12.00"));
  expect([await balance(), await refusalOf(pay())]).toEqual([[-20_000, 0, 1200], "nothing_to_pay"]);
  await spend("350.00");
  const second = await pay();
  expect(second.payees).toMatchObject([
    { total_cents: 15_000, adjustments: [{ kind: "recovery", amount_cents: -50_000 }] },
  ]);
  expect(await journalOf(second)).toEqual([
    ["Other", 30_000],
    ["Other", 35_000],
    ["Employee Advances", -50_000],
    ["Employee Reimbursements", -15_000],
  ]);
  expect((await tableOf(second, "csv")).map((row) => Number(row.amount_cents))).toEqual([30_000, 35_000, -50_000]);
  expect([await balance(), await problems()]).toEqual([[0, 0, 1200], []]);
  expect(await listAdjustments(by.ann, "ann")).toMatchObject([{ kind: "advance", state: "settled" }]);
});

test("an advance that the bank sends back is not owed, and is paid again without being booked again", async () => {
  await adjust("advance", "500");
  await returnPayment(by.fay, (await pay()).id, { employee_id: "ann" });
  expect([await balance(), await warned()]).toEqual([
    [50_000, 0, 0],
    ["advance", "returned"],
  ]);
  const again = await pay();
  expect([again.total_cents, await journalOf(again), await balance()]).toEqual([50_000, [], [-50_000, 0, 0]]);
  expect(await problems()).toEqual([]);
});

test("an advance that came back can be cancelled, and the next run reverses it in the ledger and pays nothing", async () => {
  const { id } = await adjust("advance", "300");
  const first = await pay();
  expect(await refusalOf(cancelAdjustment(by.fay, "ann", id))).toBe("in_pay_run");
  await returnPayment(by.fay, first.id, { employee_id: "ann" });
  await cancelAdjustment(by.fay, "ann", id);
  expect([await balance(), await warned(), await refusalOf(adjust("write_off", "1"))]).toEqual([
    [0, 0, 0],
    [],
    "invalid",
  ]);
  const reversal = await pay();
  const opposite = (await journalOf(first)).map(([account, amount]) => [account, -amount]);
  expect([reversal.total_cents, (await journalOf(reversal)).sort()]).toEqual([0, opposite.sort()]);
  expect([await balance(), await refusalOf(pay()), await problems()]).toEqual([[0, 0, 0], "nothing_to_pay", []]);
});

test("an advance can be paid back while the next one waits", async () => {
  await adjust("advance", "100");
  await pay();
  await adjust("advance", "400");
  await expect(adjust("repayment", "101")).rejects.toThrow("owes only 100.00 USD");
  await adjust("repayment", "100");
  expect((await pay()).total_cents).toBe(40_000);
});

test("a leaver who owes is erased only once a repayment and a write-off have settled that, and neither can exceed it", async () => {
  await spend("80.00", { refund: "true" });
  await changePerson(by.ada, "ann", { active: false });
  await expect(erasePerson("ann", false)).rejects.toThrow("still owes 80.00 USD");
  await expect(adjust("repayment", "80.01")).rejects.toThrow("owes only 80.00 USD");
  await adjust("repayment", "50");
  await adjust("write_off", "30,00");
  expect([await refusalOf(adjust("write_off", "0.01")), await balance(), await warned()]).toEqual([
    "invalid",
    [0, 0, 0],
    [],
  ]);
  expect(await journalOf(await pay())).toEqual([
    ["Other", -8000],
    ["Employee Advances", 5000],
    ["Bad Debts", 3000],
  ]);
  await erasePerson("ann", true);
  expect(await problems()).toEqual([]);
});

test("what settles a debt is not paid out by an earlier month's run, and is warned of if the debt goes", async () => {
  const debt = await spend("80.00", { refund: "true" });
  await adjust("write_off", "80");
  expect((await previewRun(by.fay, { month: "2026-01" })).payees).toEqual([]);
  await move(by.fay, debt, "rejected");
  expect(await warned()).toEqual(["adjustment"]);
});

test("nobody adjusts their own balance, a retry counts once, and a mistake can be cancelled until a run has it", async () => {
  await set({ allow_self_approval: true });
  const advance = { kind: "advance", amount: "5" };
  const tries = [
    [by.fay, "FAY"],
    [{ ...by.ada, makerKeys: ["fay"] }, "fay"],
    [by.max, "ann"],
    [by.fay, "nobody"],
  ];
  expect(await Promise.all(tries.map(([actor, id]) => refusalOf(addAdjustment(actor, id, advance))))).toEqual([
    "self_approval",
    "self_approval",
    "forbidden",
    "not_found",
  ]);
  for (const amount of ["0", "-5", "5.001", "five"]) expect(await refusalOf(adjust("advance", amount))).toBe("invalid");

  const [first, retry] = await Promise.all([adjust("advance", "5000", "key"), adjust("advance", "5,000.00", "key")]);
  expect([retry.id, await refusalOf(adjust("advance", "500", "key"))]).toEqual([first.id, "idempotency_key_reused"]);
  await cancelAdjustment(by.fay, "ann", first.id);
  const { id } = await adjust("advance", "500");
  expect((await createRun(by.fay, MONTH)).total_cents).toBe(50_000);
  expect([await refusalOf(cancelAdjustment(by.fay, "ann", id)), await problems()]).toEqual(["in_pay_run", []]);

  await write((tx) => tx.adjustment.update({ where: { id }, data: { amount: 1 } }));
  expect(await problems()).toEqual([expect.stringContaining("amount_cents")]);
});

test("an advance from a cancelled run whose bank file was taken is warned of as an expense is", async () => {
  await set({ home_currency: "GBP" });
  await adjust("advance", "300");
  const run = await createRun(by.fay, MONTH);
  await tableOf(run, "payees");
  await closeRun(by.fay, run.id, "cancelled");
  expect(await warned()).toEqual(["advance", "was_exported"]);
});
