// PostgreSQL plans by its statistics, so these plans are taken on a filled database.
import { beforeAll, expect, test } from "vitest";
import { addMonths, monthOf, utcDay } from "@/domain/dates/calendar";
import { SORTS } from "@/domain/expenses/sorts";
import { SERVICE_KEY } from "@/domain/people/actor";
import { read } from "@/infra/db/client";
import { firstCandidatesQuery, nearbyQuery, pageQuery } from "@/infra/db/list-pages";
import { raw, rowsOf, sql } from "@/infra/db/sql";
import { fillDemo } from "../demo/fill";
import { openData } from "../system/open";

beforeAll(async () => {
  await openData();
  await fillDemo(20_000, () => undefined);
  await rowsOf(read(), raw("VACUUM ANALYZE"));
}, 180_000);

const planOf = async (query) => (await rowsOf(read(), sql`EXPLAIN ${query}`)).map(Object.values).join("\n");
const page = (filter, sort) => ({ filter, sort, limit: 51 });
const READS_EVERY_ROW = /Seq Scan on "Receipt(Text)?"/;

test.each(SORTS)("a page of all expenses by %s comes from an index in that order", async (sort) => {
  const after = { value: sort.endsWith("date") ? addMonths(monthOf(utcDay(new Date())), -3) : 5000, seq: 9000 };
  for (const one of [page({}, sort), { ...page({}, sort), after }]) {
    const plan = await planOf(pageQuery(SERVICE_KEY, one));
    expect(plan).toMatch(/^Limit.*\n +-> +Index (Only )?Scan/);
    expect(plan).not.toContain("Sort");
  }
});

test.each([
  [{ status: ["pending_review"] }],
  [{ employee_id: ["emp-1"] }],
  [{ month: addMonths(monthOf(utcDay(new Date())), -1) }],
  [{ flagged: true }],
])("a page of %j reads no whole table", async (filter) => {
  for (const sort of SORTS)
    expect(await planOf(pageQuery(SERVICE_KEY, page(filter, sort)))).not.toMatch(READS_EVERY_ROW);
});

test.each([
  [{ status: ["rejected"], category: ["travel"] }, /Index Only Scan using "Receipt_category_idx"/],
  [{ category: ["software"], currency: ["JPY"] }, /Index Only Scan using "Receipt_category_idx"/],
  [{ currency: ["JPY"] }, /Index Only Scan using "Receipt_currency_idx"/],
  [{ q: "zeppelin" }, /Bitmap Index Scan on "ReceiptSearch"/],
])("the candidates of %j are read from an index alone", async (filter, index) => {
  for (const sort of SORTS) expect(await planOf(firstCandidatesQuery(page(filter, sort), 200))).toMatch(index);
});

test.each(SORTS)("a search among the next expenses by %s stops when its page is full", async (sort) => {
  const plan = await planOf(nearbyQuery(SERVICE_KEY, page({ q: "harbor" }, sort), 1500));
  expect(plan).toMatch(/^Limit.*\n +-> +Nested Loop/);
  expect(plan).not.toMatch(/Sort|Seq Scan/);
});
