// The company is larger than the stretches that a list looks at first, so every way of finding a page is taken.
import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import { STATUSES } from "@/domain/approvals/status";
import { addDays, utcDay } from "@/domain/dates/calendar";
import { SORTS } from "@/domain/expenses/sorts";
import { SERVICE_KEY } from "@/domain/people/actor";
import { read } from "@/infra/db/client";
import { pageOf, pageQuery } from "@/infra/db/list-pages";
import { rowsOf } from "@/infra/db/sql";
import { fillDemo } from "../demo/fill";
import { openData } from "../system/open";

beforeAll(async () => {
  await openData();
  await fillDemo(5000, () => undefined);
});

const any = (...values) => fc.constantFrom(...values);
const some = (...values) => fc.subarray(values, { minLength: 1, maxLength: 2 });
const day = fc.nat(900).map((back) => addDays(utcDay(new Date()), -back));
const conditions = Object.entries({
  status: some(...STATUSES),
  category: some("meals", "travel", "software", "none"),
  currency: some("USD", "EUR", "JPY"),
  kind: some("receipt", "mileage"),
  paid_by: some("employee", "company"),
  q: any("harbor", "harbor lumen", "ha", "a", "zq", "zeppelin"),
  from: day,
  to: day,
  paid: fc.boolean(),
  flagged: fc.boolean(),
}).map(([name, values]) => values.map((value) => [name, value]));
const filters = fc.array(fc.oneof(...conditions), { minLength: 1, maxLength: 3 }).map(Object.fromEntries);

test("a page is the one that the plain query finds", async () => {
  let rows = 0;
  await fc.assert(
    fc.asyncProperty(filters, any(...SORTS), any(3, 51, 1001), async (filter, sort, limit) => {
      let after;
      for (let turn = 0; turn < 2; turn++) {
        const page = { filter, sort, limit, after };
        const expected = await rowsOf(read(), pageQuery(SERVICE_KEY, page));
        expect(await pageOf(read(), SERVICE_KEY, page)).toEqual(expected);
        rows += expected.length;
        after = expected.at(-1);
      }
    }),
    { numRuns: 400 },
  );
  expect(rows).toBeGreaterThan(10_000);
});
