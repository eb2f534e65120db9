import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import { sum } from "@/domain/money/arithmetic";
import { SERVICE_KEY as FINANCE } from "@/domain/people/actor";
import { upload } from "../../../e2e/support/services";
import { changeStatus } from "../approvals/change-status";
import { closeRun } from "../pay-runs/close";
import { createRun } from "../pay-runs/create";
import { setRate } from "../rates/save";
import { openData } from "../system/open";
import { monthOverview, spendingTrend } from "./overview";

const MONTH = { month: "2026-02" };
const any = (...values) => fc.constantFrom(...values);
const rate = (base, value) => setRate(FINANCE, { date: "2026-02-27", base, quote: "USD", rate: value });
const totalOf = (spending) => sum(spending.map(({ amount_cents }) => amount_cents));
const approved = async (fields) => changeStatus(FINANCE, (await upload(FINANCE, fields)).id, { status: "approved" });

beforeAll(async () => {
  await openData();
  await rate("EUR", "1.0873");
  await rate("JPY", "0.00671");
  const line = fc.record({
    amount: fc.integer({ min: 1, max: 999 }),
    category: any("meals", "fuel"),
    project: any("", "A"),
    personal: any(false, false, false, true),
  });
  const claims = fc.record({
    ...{
      employee_id: any("a", "b", "c"),
      currency: any("USD", "EUR", "JPY"),
      lines: fc.array(line, { minLength: 1, maxLength: 3 }),
    },
    ...{ paid_by: any("employee", "employee", "employee", "company"), refund: any(..."00000001") },
  });
  for (const { lines, ...claim } of fc.sample(claims, { numRuns: 60, unbiased: true }))
    await approved({ ...claim, amount: String(sum(lines.map(({ amount }) => amount))), lines: JSON.stringify(lines) });
  await approved({ employee_id: "a", currency: "GBP", amount: "7" });
});

test("what has no rate is named, and is in no total", async () => {
  const { missing_rates, people } = await monthOverview(FINANCE, { ...MONTH, currency: ["GBP"] });
  expect(missing_rates).toEqual([{ currency: "GBP", date: "2026-02-27", count: 1 }]);
  expect(people).toMatchObject([
    { stages: { owed: { amount_cents: 0, originals: [{ currency: "GBP", amount_cents: 700, has_rate: false }] } } },
  ]);
});

test("categories, projects and the trend agree with each other, and with each filter", async () => {
  const { categories, projects } = await monthOverview(FINANCE, MONTH);
  const { months } = await spendingTrend(FINANCE, { month: "2026-03" });
  expect(months).toHaveLength(12);
  expect(months.filter(({ amount_cents }) => amount_cents !== 0)).toEqual([
    { ...MONTH, amount_cents: totalOf(categories), without_rate: 1 },
  ]);
  expect(totalOf(projects)).toBe(totalOf(categories));
  for (const { name, amount_cents } of categories) {
    const filter = { ...MONTH, category: [name] };
    expect(totalOf((await monthOverview(FINANCE, filter)).projects)).toBe(amount_cents);
    expect((await spendingTrend(FINANCE, filter)).months.at(-1).amount_cents).toBe(amount_cents);
  }
});

test("each person is owed to the cent what a run then pays them, and a later rate does not change what was paid", async () => {
  const before = await monthOverview(FINANCE, MONTH);
  const run = await closeRun(FINANCE, (await createRun(FINANCE, MONTH)).id, "paid");
  const paid = run.payees.map(({ total_cents }) => total_cents);
  expect(before.people.map(({ stages }) => stages.owed.amount_cents)).toEqual(paid);

  await rate("EUR", "2");
  const after = await monthOverview(FINANCE, MONTH);
  expect(after.people.map(({ stages }) => stages.paid.amount_cents)).toEqual(paid);
  expect([after.categories, after.company_paid_cents]).toEqual([before.categories, before.company_paid_cents]);
});
