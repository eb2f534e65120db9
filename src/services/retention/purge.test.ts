import { expect, test } from "vitest";
import { read } from "@/infra/db/client";
import { MONTH, move, paper, send, set, useCompany } from "../../../e2e/support/scene";
import { addAdjustment, listAdjustments } from "../balances/adjustments";
import { listBalances } from "../balances/balances";
import { closeRun } from "../pay-runs/close";
import { createRun } from "../pay-runs/create";
import { verify } from "../verify/verify";
import { purge } from "./purge";

const by = useCompany();

const adjust = (person, kind, amount) => addAdjustment(by.fay, person, { kind, amount, note: "Spring fair" });
const pay = async () => closeRun(by.fay, (await createRun(by.fay, MONTH)).id, "paid");

async function purgeAfter(years) {
  const result = await purge(true, new Date(Date.now() + years * 366 * 86_400_000));
  for await (const finding of verify()) expect.unreachable(finding.problem);
  return result;
}

test("a purge removes a settled advance with its runs, and leaves one that is still owed", async () => {
  await set({ retention_years: 6 });
  await adjust("ann", "advance", "50");
  await adjust("bob", "advance", "70");
  await pay();
  await adjust("ann", "repayment", "20");
  await move(by.fay, await send(by.ann, paper("Alder Works", "45.00")), "approved");
  await pay();
  const before = await listBalances(by.fay);

  await purgeAfter(5);
  expect(await listAdjustments(by.fay, "ann")).toHaveLength(2);
  expect(await purgeAfter(8)).toMatchObject({ expenses: 1 });
  expect(await listAdjustments(by.fay, "ann")).toEqual([]);
  expect(await listAdjustments(by.fay, "bob")).toMatchObject([{ kind: "advance", amount_cents: 7000 }]);
  expect(await read().payRun.count()).toBe(1);
  expect(await listBalances(by.fay)).toEqual(before);
});

test("what was sent and taken back is kept as long as the books, and a draft is left alone", async () => {
  await set({ retention_years: 6 });
  await move(by.ann, await send(by.ann, paper("Alder Works", "45.00")), "draft");
  const draft = await send(by.ann, paper("Birch Supplies", "12.00"), { draft: "true" });
  expect(await purgeAfter(5)).toMatchObject({ expenses: 0 });
  expect(await purgeAfter(8)).toMatchObject({ expenses: 1, files: 1 });
  expect(await read().receipt.findMany({ select: { id: true } })).toEqual([{ id: draft.id }]);
});
