import { beforeAll, expect, test } from "vitest";
import { SORTS } from "@/domain/expenses/sorts";
import { SERVICE_KEY } from "@/domain/people/actor";
import { openData } from "@/services/system/open";
import { read } from "./client";
import { firstCandidatesQuery, nearbyQuery, pageQuery } from "./list-pages";
import { payableQuery } from "./pay-run-queries";
import { totalsByPersonQuery } from "./report-queries";
import { rowsOf, sql } from "./sql";

beforeAll(() => openData());

const planOf = async (query) =>
  (await rowsOf(read(), sql`EXPLAIN QUERY PLAN ${query}`)).map(({ detail }) => detail).join("; ");
const deep = (sort) => ({ value: sort.endsWith("date") ? "2026-02-27" : 100, seq: 500 });

test.each(SORTS)("a deep page sorted by %s seeks in an index and sorts nothing", async (sort) => {
  for (const filter of [{}, { status: ["pending_review"] }]) {
    expect(await planOf(pageQuery(SERVICE_KEY, { filter, sort, limit: 50, after: deep(sort) }))).toMatch(
      /^SEARCH r USING [^;]*[<>][^;]*$/,
    );
  }
});

test.each([
  ["one employee", { employee_id: ["a"] }, /^SEARCH r USING INDEX Receipt_ownerKey_seq_idx[^;]*$/],
  ["one month", { month: "2026-02" }, /^SEARCH r USING INDEX Receipt_expenseMonth_seq_idx[^;]*$/],
  ["a word", { q: "coffee" }, /^SCAN s VIRTUAL TABLE INDEX \d+:M(?!.*(TEMP|SCAN))/],
])("the first page of %s comes from an index", async (_, filter, plan) => {
  expect(await planOf(pageQuery(SERVICE_KEY, { filter, sort: "-created_at", limit: 50 }))).toMatch(plan);
});

test.each(SORTS)("a month sorted by %s comes from an index in that order", async (sort) => {
  for (const filter of [{ month: "2026-02" }, { month: "2026-02", status: ["approved"] }]) {
    expect(await planOf(pageQuery(SERVICE_KEY, { filter, sort, limit: 50 }))).toMatch(
      /^SEARCH r USING [^;]*\(expense[^;]*$/,
    );
  }
});

test.each(SORTS)("an employee's expenses by %s are found by their owner, whatever else is asked", async (sort) => {
  const employee = { key: "a", role: "employee" };
  const filter = { status: ["approved"], from: "2020-01-01", month: "2026-02", q: "coffee" };
  for (const after of [undefined, deep(sort)])
    expect(await planOf(pageQuery(employee, { filter, sort, limit: 50, after }))).toMatch(
      /^SEARCH r USING INDEX Receipt_ownerKey/,
    );
});

test.each(["amount", "-expense_date"])("a search by %s first looks at a stretch of that index", async (sort) => {
  const plan = await planOf(
    nearbyQuery(SERVICE_KEY, { filter: { q: "total" }, sort, limit: 50, after: deep(sort) }, 1500),
  );
  expect(plan).toMatch(/SEARCH r USING COVERING INDEX Receipt_(amount|expenseDate)_seq_idx/);
  expect(plan).not.toMatch(/SCAN [rt]|TEMP/);
});

test.each([
  [{ status: ["rejected"], category: ["travel"] }, "Receipt_category_idx"],
  [{ category: ["software"], currency: ["JPY"] }, "Receipt_category_idx"],
  [{ currency: ["JPY"], from: "2026-01-01" }, "Receipt_currency_idx"],
])("the candidates of %j are read from an index alone", async (filter, index) => {
  for (const sort of SORTS) {
    const plan = await planOf(firstCandidatesQuery({ filter, sort, limit: 50 }, 200));
    expect(plan).toContain(`SEARCH Receipt USING COVERING INDEX ${index}`);
    expect(plan).not.toMatch(/SCAN (Receipt|r|ExpenseLine)\b/);
  }
});

test("flagged and payable expenses are found without a scan", async () => {
  expect(
    await planOf(pageQuery(SERVICE_KEY, { filter: { flagged: true }, sort: "-created_at", limit: 50 })),
  ).not.toMatch(/SCAN r|TEMP/);
  expect(await planOf(payableQuery({ lastDay: "2026-02-28" }, 100))).toMatch(
    /^SEARCH Receipt USING INDEX Receipt_payRunId[^;]*$/,
  );
});

test("a month's report reads only its index", async () => {
  expect(await planOf(totalsByPersonQuery(SERVICE_KEY, { month: "2026-02" }))).toContain(
    "SEARCH r USING COVERING INDEX Receipt_report_idx",
  );
});

test.each(SORTS)("a manager's lists by %s are found through their people", async (sort) => {
  const manager = { key: "m", role: "employee", duties: { isManager: true, standsInFor: ["n"], assists: ["o"] } };
  for (const filter of [{}, { waiting_for: "me", status: ["pending_review"] }, { employee_id: ["a"], q: "coffee" }]) {
    const plan = await planOf(pageQuery(manager, { filter, sort, limit: 50 }));
    expect(plan).toMatch(/^SEARCH r USING INTEGER PRIMARY KEY/);
    expect(plan).not.toMatch(/SCAN/);
  }
});
