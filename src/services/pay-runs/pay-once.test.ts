import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import { SERVICE_KEY as FINANCE } from "@/domain/people/actor";
import { isRefusal } from "@/domain/errors/errors";
import { read, write } from "@/infra/db/client";
import { upload } from "../../../e2e/support/services";
import { setRate } from "../rates/save";
import { changeStatus } from "../approvals/change-status";
import { editExpense } from "../expenses/edit";
import { getExpense } from "../expenses/get";
import { openData } from "../system/open";
import { closeRun } from "./close";
import { createRun } from "./create";
import { getRun, listRunSummaries } from "./get";

const DAYS = ["2026-01-31", "2026-02-01", "2026-03-15"];
/** Hundredths of a cent for one minor unit. */
const WORTH = { USD: 100, EUR: 125, JPY: 65 };
const any = (...values) => fc.constantFrom(...values);

beforeAll(async () => {
  await openData();
  for (const date of DAYS) {
    await setRate(FINANCE, { date, base: "USD", quote: "EUR", rate: "0.8" });
    await setRate(FINANCE, { date, base: "JPY", quote: "USD", rate: "0.0065" });
  }
});

const claim = fc.record({
  amount: fc.integer({ min: 1, max: 999 }).map(String),
  currency: any(...Object.keys(WORTH)),
  expense_date: any(...DAYS),
});
const place = fc.nat(4);
const step = fc.oneof(
  { weight: 3, arbitrary: fc.record({ place, status: any("approved", "approved", "rejected", "pending_review") }) },
  fc.record({ place, edit: claim }),
  { weight: 2, arbitrary: fc.record({ month: any("2026-01", "2026-02", "2026-03") }) },
  { weight: 2, arbitrary: fc.record({ place, close: any("paid", "cancelled") }) },
);

test(
  "whatever runs at once, each approved expense is paid exactly once and every total is the sum of its lines",
  { timeout: 120_000 },
  async () => {
    let paidAlongTheWay = 0;
    const scenario = fc.asyncProperty(
      fc.array(claim, { minLength: 5, maxLength: 5 }),
      fc.array(fc.array(step, { maxLength: 5 }), { minLength: 6, maxLength: 10 }),
      async (claims, rounds) => {
        const ids = [];
        for (const [index, fields] of claims.entries())
          ids.push((await upload(FINANCE, { ...fields, employee_id: `e${index % 2}` })).id);
        const runs = [];
        function take({ place, status, edit, month, close }) {
          if (status) return changeStatus(FINANCE, ids[place], { status });
          if (edit) return editExpense(FINANCE, ids[place], edit);
          if (month) return createRun(FINANCE, { month }).then((run) => runs.push(run));
          return runs.length > 0 && closeRun(FINANCE, runs[place % runs.length].id, close);
        }
        const attempt = async (one) => {
          try {
            await take(one);
          } catch (error) {
            if (!isRefusal(error) || error.status !== 409) throw error;
          }
        };
        for (const round of rounds) await Promise.all(round.map(attempt));
        paidAlongTheWay += (await Promise.all(runs.map(({ id }) => getRun(FINANCE, id)))).filter(
          ({ status }) => status === "paid",
        ).length;
        await attempt({ month: "2026-03" });
        for (const { id, status } of await listRunSummaries(FINANCE))
          if (status === "open") await closeRun(FINANCE, id, "paid");

        const expenses = new Map(await Promise.all(ids.map(async (id) => [id, await getExpense(FINANCE, id)])));
        const paid = [];
        for (const made of runs) {
          const run = await getRun(FINANCE, made.id);
          expect(run.payees).toEqual(made.payees);
          expect(run.payees.reduce((sum, { total_cents }) => sum + total_cents, 0)).toBe(run.total_cents);
          for (const payee of run.status === "paid" ? run.payees : []) {
            const theirs = payee.receipt_ids.map((id) => expenses.get(id));
            expect(
              theirs.reduce(
                (sum, { amount_cents, currency }) => sum + Math.floor((amount_cents * WORTH[currency] + 50) / 100),
                0,
              ),
            ).toBe(payee.total_cents);
            for (const expense of theirs)
              expect([expense.employee_id, expense.pay_run_id, expense.expense_date <= `${run.month}-31`]).toEqual([
                payee.employee_id,
                run.id,
                true,
              ]);
            paid.push(...payee.receipt_ids);
          }
        }
        expect(paid.sort()).toEqual(ids.filter((id) => expenses.get(id).status === "approved").sort());
      },
    );
    await fc.assert(scenario, { numRuns: 40 });
    expect(paidAlongTheWay).toBeGreaterThan(5);
  },
);

test("the database itself refuses a second live line for an expense", async () => {
  const line = await read().payLine.findFirstOrThrow({ where: { liveSeq: { not: null } } });
  const other = await read().payRun.findFirstOrThrow({ where: { lines: { none: { receiptSeq: line.receiptSeq } } } });
  await expect(write((tx) => tx.payLine.create({ data: { ...line, runSeq: other.seq } }))).rejects.toMatchObject({
    code: "P2002",
  });
});
