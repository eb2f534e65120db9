import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import { STATUSES, isTakenBack } from "@/domain/approvals/status";
import { SORTS } from "@/domain/expenses/sorts";
import { SERVICE_KEY } from "@/domain/people/actor";
import { canSee } from "@/domain/people/permissions";
import { newActor, upload } from "../../../e2e/support/services";
import { changeStatus } from "../approvals/change-status";
import { categoryTotals, monthlyReport } from "../reports/monthly";
import { openData } from "../system/open";
import { listExpenses } from "./list";

const PEOPLE = { ann: "employee", bob: "employee", fay: "finance", ada: "admin" };
const KEYS = Object.keys(PEOPLE);
const CURRENCIES = ["USD", "JPY"];
const CATEGORIES = ["meals", "travel"];
const DAYS = ["2026-01-31", "2026-02-01", "2026-02-28", "2026-03-01"];
const any = (values) => fc.constantFrom(...values);
const actors = { service: SERVICE_KEY };
const stored = [];

beforeAll(async () => {
  await openData();
  for (const key of KEYS) actors[key] = await newActor(PEOPLE[key], key);
  const claims = fc.record({
    ...{ employee_id: any(KEYS), currency: any(CURRENCIES), category: any(CATEGORIES), expense_date: any(DAYS) },
    ...{ amount: any(["1", "7", "30000000"]), merchant: any(["Café Nord", "Nordic Air", "Taxi"]) },
  });
  for (const [claim, status, byFinance, wasSent] of fc.sample(
    fc.tuple(claims, any(STATUSES), fc.boolean(), fc.boolean()),
    80,
  )) {
    const uploader = actors[byFinance ? "fay" : claim.employee_id];
    let expense = await upload(uploader, { ...claim, draft: String(status === "draft" && !wasSent) });
    expense = await changeStatus(status === "draft" ? actors[claim.employee_id] : SERVICE_KEY, expense.id, { status });
    stored.push({
      ...expense,
      ownerKey: claim.employee_id,
      uploaderKey: uploader.key,
      submittedAt: expense.submitted_at,
    });
  }
});

const callers = any([...KEYS, "service"]);
const some = (values) => fc.subarray([...values], { minLength: 1 });
const filters = fc.record(
  {
    ...{ employee_id: some(KEYS), status: some(STATUSES), currency: some(CURRENCIES), category: some(CATEGORIES) },
    ...{ month: any(["2026-01", "2026-02"]), from: any(DAYS), to: any(DAYS), q: any(["nord", "AIR", "x"]) },
    taken_back: fc.boolean(),
  },
  { requiredKeys: [] },
);

const matches = (expense, { month = "", from = "", to = "9", q = "", taken_back, ...lists }) =>
  (taken_back === undefined || taken_back === isTakenBack(expense)) &&
  Object.entries(lists).every(([field, values]) => values.includes(expense[field])) &&
  expense.expense_date.startsWith(month) &&
  expense.expense_date >= from &&
  expense.expense_date <= to &&
  expense.merchant.toLowerCase().includes(q.toLowerCase());

async function allPages(actor, query) {
  const { items, nextCursor } = await listExpenses(actor, query);
  return nextCursor ? [...items, ...(await allPages(actor, { ...query, cursor: nextCursor }))] : items;
}

test("paging gives just what the caller may see and the filter matches, once each and in order", async () => {
  const property = fc.asyncProperty(
    callers,
    filters,
    any(SORTS),
    fc.integer({ min: 2, max: 30 }),
    async (caller, filter, sort, limit) => {
      const field = { amount: "amount_cents", expense_date: "expense_date" }[sort.replace("-", "")];
      const expected = stored
        .filter((expense) => canSee(actors[caller], expense) && matches(expense, filter))
        .filter((one) => !isTakenBack(one) || filter.taken_back || [one.ownerKey, one.uploaderKey].includes(caller))
        .sort((a, b) => (a[field] > b[field]) - (a[field] < b[field]));
      if (sort.startsWith("-")) expected.reverse();
      const listed = await allPages(actors[caller], { ...filter, sort, limit });
      expect(listed.map(({ id }) => id)).toEqual(expected.map(({ id }) => id));
    },
  );
  await fc.assert(property, { numRuns: 300 });
});

function sums(rows, fields) {
  const totals = {};
  for (const row of rows) {
    const total = (totals[fields.map((field) => row[field])] ??= { count: 0, amount: 0 });
    total.count += row.count ?? 1;
    total.amount += row.amount_cents;
  }
  return totals;
}

test("the month's sums equal the list's under the same filter", async () => {
  const property = fc.asyncProperty(callers, filters, async (caller, chosen) => {
    const actor = actors[caller];
    const filter = { month: "2026-02", ...chosen };
    const listed = await allPages(actor, { ...filter, sort: "amount", limit: 100 });
    const byPerson = ["employee_id", "currency", "status"];
    const byCategory = ["category", "currency"];
    expect(sums((await monthlyReport(actor, filter)).rows, byPerson)).toEqual(sums(listed, byPerson));
    expect(sums(await categoryTotals(actor, filter), byCategory)).toEqual(sums(listed, byCategory));
  });
  await fc.assert(property, { numRuns: 300 });
});
