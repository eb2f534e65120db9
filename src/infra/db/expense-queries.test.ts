import { beforeAll, expect, test } from "vitest";
import { SERVICE_KEY } from "@/domain/people/actor";
import { SORTS } from "@/domain/expenses/sorts";
import { openData } from "@/services/system/open";
import { newActor, upload } from "../../../e2e/support/services";
import { read } from "./client";
import { payableQuery } from "./pay-run-queries";
import { nearbyQuery, pageQuery } from "./expense-queries";
import { holdersOfAll } from "./rare-values";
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
  const plan = await planOf(nearbyQuery(SERVICE_KEY, { filter: { q: "total" }, sort, limit: 50, after: deep(sort) }));
  expect(plan).toMatch(/SEARCH r USING COVERING INDEX Receipt_(amount|expenseDate)_seq_idx/);
  expect(plan).not.toMatch(/SCAN [rt]|TEMP/);
});

test("values that are rare only together are found by merging their indexes, in split expenses too", async () => {
  const ann = await newActor("employee", "ann");
  const lines = JSON.stringify(["travel", "meals"].map((category, at) => ({ category, amount: `${8 - at * 6}` })));
  const ids = [];
  for (const fields of [
    { category: "meals", currency: "EUR" },
    { category: "travel", currency: "EUR", lines },
    { category: "meals", currency: "USD" },
    { category: "travel", currency: "EUR" },
    { category: "travel", currency: "USD", lines },
  ])
    ids.push((await upload(ann, { amount: "10", ...fields })).id);
  const [query] = holdersOfAll({ category: ["meals"], currency: ["EUR"] });
  const found = await rowsOf(read(), sql`SELECT "id" FROM "Receipt" WHERE "seq" IN (${query}) ORDER BY "seq"`);
  expect(found.map(({ id }) => id)).toEqual(ids.slice(0, 2));
  expect(await planOf(query)).toContain("MERGE (INTERSECT)");
  expect(await planOf(query)).not.toMatch(/SCAN (Receipt|r|l)\b|TEMP/);
});

test("flagged and payable expenses are found without a scan", async () => {
  expect(
    await planOf(pageQuery(SERVICE_KEY, { filter: { flagged: true }, sort: "-created_at", limit: 50 })),
  ).not.toMatch(/SCAN r|TEMP/);
  expect(await planOf(payableQuery("2026-02-28", 100))).toMatch(/^SEARCH Receipt USING INDEX Receipt_payRunId[^;]*$/);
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
