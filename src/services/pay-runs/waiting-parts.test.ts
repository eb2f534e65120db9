import { readFileSync, readdirSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { SERVICE_KEY as FINANCE } from "@/domain/people/actor";
import { read, write } from "@/infra/db/client";
import { approved, newActor } from "../../../e2e/support/services";
import { changeStatus } from "../approvals/change-status";
import { editExpense } from "../expenses/edit";
import { openData } from "../system/open";
import { requireVerified, verify } from "../verify/verify";
import { closeRun } from "./close";
import { createRun } from "./create";
import { previewRun } from "./get";

const MONTH = { month: "2026-12" };

async function findings() {
  const all = [];
  for await (const finding of verify()) all.push(finding);
  return all;
}

/** Fills the waiting list as the upgrade does, which has only the runs' rows to go by. */
async function upgrade() {
  const folder = readdirSync("prisma/migrations").find((name) => name.startsWith("0016"));
  const [fill] = /^WITH built [^;]*/m.exec(readFileSync(`prisma/migrations/${folder}/migration.sql`, "utf8"));
  await write((tx) => tx.waitingPart.deleteMany().then(() => tx.$executeRawUnsafe(fill)));
}

beforeAll(() => openData());

test("a cancelled run's booking does not come back once the payer is corrected, and verify names one that did", async () => {
  const lines = JSON.stringify([{ amount: "260" }, { amount: "40", personal: true }]);
  const { id } = await approved(await newActor("employee"), { amount: "300", paid_by: "company", lines });
  const cancelled = await closeRun(FINANCE, (await createRun(FINANCE, MONTH)).id, "cancelled");
  await changeStatus(FINANCE, id, { status: "pending_review" });
  await editExpense(FINANCE, id, { paid_by: "employee" });
  await changeStatus(FINANCE, id, { status: "approved" });
  const repaid = await closeRun(FINANCE, (await createRun(FINANCE, MONTH)).id, "paid");
  expect(repaid).toMatchObject({ total_cents: 26000, booked: [] });
  expect(await previewRun(FINANCE, MONTH)).toMatchObject({ payees: [], booked: [], held: [] });
  expect(await findings()).toEqual([]);
  await upgrade();
  expect(await read().waitingPart.count()).toBe(0);

  const { runSeq, receiptSeq } = await read().booking.findFirst({ where: { run: { id: cancelled.id } } });
  await write((tx) => tx.waitingPart.create({ data: { receiptSeq, runSeq, waitsFor: "booking" } }));
  const wrong = await createRun(FINANCE, MONTH);
  await upgrade();
  expect(await findings()).toMatchObject([{ id, problem: expect.stringContaining(`${wrong.id} also books it`) }]);
  await requireVerified();

  await closeRun(FINANCE, wrong.id, "cancelled");
  expect(await findings()).toEqual([]);
  expect((await previewRun(FINANCE, MONTH)).booked).toEqual([]);
});

test("verify names a personal part that has been taken off the waiting list", async () => {
  const lines = JSON.stringify([{ amount: "12", personal: true }]);
  const { id } = await approved(await newActor("employee"), { amount: "12", paid_by: "company", lines });
  await createRun(FINANCE, MONTH);
  expect((await previewRun(FINANCE, MONTH)).held).toMatchObject([{ receipt_id: id, code: "below_zero" }]);
  await write((tx) => tx.waitingPart.deleteMany());
  expect(await findings()).toMatchObject([{ id, problem: expect.stringContaining("personal part") }]);
  await upgrade();
  expect(await findings()).toEqual([]);
});
