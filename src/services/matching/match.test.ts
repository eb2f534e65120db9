import { beforeAll, expect, test } from "vitest";
import { SERVICE_KEY } from "@/domain/people/actor";
import { read } from "@/infra/db/client";
import { EURO, cardMonth } from "../../../e2e/support/card-month";
import { newActor } from "../../../e2e/support/services";
import { importStatement } from "../cards/import";
import { cardMonth as sumsOf } from "../cards/month";
import { enterExpense } from "../expenses/enter";
import { setRate } from "../rates/save";
import { openData } from "../system/open";

beforeAll(async () => {
  await openData();
  for (const day of ["01", "08", "15", "22"])
    await setRate(SERVICE_KEY, { date: `2026-03-${day}`, base: "EUR", quote: "USD", rate: String(EURO) });
});

test("of a made-up month of 2,000 lines, 95% are matched and at most 0.2% wrongly, in either order", async () => {
  const people = await Promise.all(
    Array.from({ length: 100 }, async (_, at) => (await newActor("employee", `holder-${at}`)).key),
  );
  const month = cardMonth(7, 2000, people);
  const enter = async (owner, fields) =>
    (await enterExpense(SERVICE_KEY, { kind: "receipt", employee_id: owner, description: "Sample", ...fields }))
      .expense;
  const enterAll = (some) =>
    Promise.all(
      some.map(async (one) => {
        if (one.lookAlike) await enter(one.owner, one.lookAlike);
        one.id = (await enter(one.owner, { ...one.expense, paid_by: "company" })).id;
      }),
    );
  await enterAll(month.filter((_, at) => at % 4 > 0));
  const file = ["Date,Description,Cardholder,Amount", ...month.map(({ row }) => row)].join("\n");
  const imported = await importStatement(SERVICE_KEY, Buffer.from(file), { purchases: "positive" });
  await enterAll(month.filter((_, at) => at % 4 === 0));

  const stored = await read().cardMatch.findMany({ include: { receipt: { select: { id: true } } } });
  const matchOf = new Map(stored.map(({ lineId, receipt }) => [lineId, receipt.id]));
  const found = imported.lines.map(({ id }) => month.find((one) => one.id === matchOf.get(id)) ?? matchOf.get(id));
  // Nobody could tell two purchases apart that have one holder, merchant and price, and lie within the days of booking.
  const isRight = (one, { owner, expense }) =>
    one.owner === owner &&
    one.expense.merchant === expense.merchant &&
    one.expense.amount === expense.amount &&
    Math.abs(Date.parse(one.expense.expense_date) - Date.parse(expense.expense_date)) <= 3 * 86_400_000;
  const right = found.filter((one, at) => one && isRight(one, month[at])).length;
  const wrong = found.filter(Boolean).length - right;
  const same = found.filter((one, at) => one === month[at]).length;
  console.info(`card lines: ${right} right, of which ${same} are the very purchase; ${wrong} wrong`);
  expect(right).toBeGreaterThanOrEqual(1900);
  expect(wrong).toBeLessThanOrEqual(4);

  const { cards } = await sumsOf(SERVICE_KEY, "2026-03");
  const total = (name) => cards.reduce((all, card) => all + card[name], 0);
  expect(total("matched_cents") + total("missing_cents")).toBe(
    imported.lines.reduce((all, line) => all + line.amount_cents, 0),
  );
}, 600_000);
