import { buffer } from "node:stream/consumers";
import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import { SERVICE_KEY as FINANCE } from "@/domain/people/actor";
import { isRefusal } from "@/domain/errors/errors";
import { read, write } from "@/infra/db/client";
import { upload } from "../../../e2e/support/services";
import { cents, rowsOf } from "../../../e2e/support/tables";
import { setRate } from "../rates/save";
import { changeStatus } from "../approvals/change-status";
import { editExpense } from "../expenses/edit";
import { getExpense } from "../expenses/get";
import { openData } from "../system/open";
import { verify } from "../verify/verify";
import { closeRun } from "./close";
import { createRun } from "./create";
import { exportRun } from "./export";
import { getRun, listRunSummaries, previewRun } from "./get";
import { returnPayment } from "./returns";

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

const claim = fc
  .record({
    business: fc.integer({ min: 1, max: 999 }),
    personal: fc.oneof(fc.constant(0), fc.integer({ min: 1, max: 999 })),
    currency: any(...Object.keys(WORTH)),
    expense_date: any(...DAYS),
    refund: any("false", "false", "false", "true"),
    paid_by: any("employee", "employee", "company"),
  })
  .map(({ business, personal, ...rest }) => ({
    ...rest,
    amount: String(business + personal),
    lines: JSON.stringify(personal ? [{ amount: business }, { amount: personal, personal: true }] : []),
  }));
const place = fc.nat(4);
const step = fc.oneof(
  { weight: 3, arbitrary: fc.record({ place, status: any("approved", "approved", "rejected", "pending_review") }) },
  fc.record({ place, edit: claim }),
  { weight: 2, arbitrary: fc.record({ month: any("2026-01", "2026-02", "2026-03") }) },
  { weight: 2, arbitrary: fc.record({ place, close: any("paid", "cancelled") }) },
  fc.record({ place, returnOf: any("e0", "e1") }),
);

const inCents = (amount, currency) =>
  Math.sign(amount) * Math.floor((Math.abs(amount) * WORTH[currency] + 50) / 100) + 0;
const total = (amounts) => amounts.reduce((sum, amount) => sum + amount, 0);
const idsOf = (expenses) => expenses.map(({ id }) => id).sort();

async function journalsOf(run) {
  const { chunks } = await exportRun(FINANCE, run.id, "quickbooks");
  return rowsOf({ bytes: await buffer(chunks) });
}

/** Takes the steps of each round at once, and then pays all that can be paid. Returns the runs as they were made. */
async function play(ids, rounds) {
  const runs = [];
  function take({ place, status, edit, month, close, returnOf }) {
    if (status) return changeStatus(FINANCE, ids[place], { status });
    if (edit) return editExpense(FINANCE, ids[place], edit);
    if (month) return createRun(FINANCE, { month }).then((run) => runs.push(run));
    if (returnOf) {
      const run = runs.filter(({ payees }) => payees.some(({ employee_id }) => employee_id === returnOf)).at(-1);
      return (
        run && closeRun(FINANCE, run.id, "paid").then(() => returnPayment(FINANCE, run.id, { employee_id: returnOf }))
      );
    }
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
  await attempt({ month: "2026-03" });
  for (const { id, status } of await listRunSummaries(FINANCE))
    if (status === "open") await closeRun(FINANCE, id, "paid");
  return runs;
}

test(
  "whatever runs at once, every cent is repaid for good, owed back, booked or held, once",
  { timeout: 240_000 },
  async () => {
    const seen = { cancelled: 0, held: 0, booked: 0, owedBack: 0, settledApart: 0, returned: 0 };
    const scenario = fc.asyncProperty(
      fc.array(claim, { minLength: 5, maxLength: 5 }),
      fc.array(fc.array(step, { maxLength: 5 }), { minLength: 8, maxLength: 12, size: "max" }),
      async (claims, rounds) => {
        const ids = [];
        for (const [index, fields] of claims.entries())
          ids.push((await upload(FINANCE, { ...fields, employee_id: `e${index % 2}` })).id);
        const made = await play(ids, rounds);
        // What is held now is below zero, and the next run takes all of it once its owner is owed more.
        const { held } = await previewRun(FINANCE, { month: "2026-03" });
        for (const owner of new Set(held.map(({ employee_id }) => employee_id))) {
          const theirs = await Promise.all(
            held.filter((one) => one.employee_id === owner).map((one) => getExpense(FINANCE, one.receipt_id)),
          );
          expect(total(theirs.map((one) => inCents(one.owed_cents, one.currency)))).toBeLessThan(0);
          ids.push((await upload(FINANCE, { employee_id: owner, amount: "10000" })).id);
          await changeStatus(FINANCE, ids.at(-1), { status: "approved" });
        }
        made.push(...(await play(ids, [])));

        const runs = await Promise.all(made.map(({ id }) => getRun(FINANCE, id)));
        expect(
          runs.map(({ payees, booked }) => [payees.map((one) => ({ ...one, returned_at: null })), booked]),
        ).toEqual(made.map(({ payees, booked }) => [payees, booked]));
        const paid = runs.filter(({ status }) => status === "paid");
        const expenses = (await Promise.all(ids.map((id) => getExpense(FINANCE, id)))).filter(
          ({ status }) => status === "approved",
        );
        const owedFor = (id) =>
          expenses.filter((one) => one.id === id).map((one) => inCents(one.owed_cents, one.currency))[0];

        const payees = paid.flatMap((run) => run.payees).filter(({ returned_at }) => !returned_at);
        for (const payee of payees) {
          expect(payee.total_cents).toBe(total(payee.receipt_ids.map(owedFor)));
          expect(payee.total_cents).toBeGreaterThanOrEqual(0);
          for (const id of payee.receipt_ids)
            expect(expenses.find((one) => one.id === id).employee_id).toBe(payee.employee_id);
        }
        const moving = expenses.filter(({ paid_by, id }) => paid_by === "employee" || owedFor(id) !== 0);
        expect(payees.flatMap(({ receipt_ids }) => receipt_ids).sort()).toEqual(idsOf(moving));

        const onCard = expenses.filter(({ paid_by }) => paid_by === "company");
        expect(paid.flatMap(({ booked }) => booked.map(({ receipt_id }) => receipt_id)).sort()).toEqual(idsOf(onCard));
        const journals = (await Promise.all(paid.map(journalsOf))).flat();
        const credited = (rows) => cents(rows, "Credits") - cents(rows, "Debits");
        const balanceOf = (account) => credited(journals.filter((row) => row["Account Name"] === account));
        for (const number of new Set(journals.map((row) => row["Journal No."])))
          expect(credited(journals.filter((row) => row["Journal No."] === number))).toBe(0);
        expect(balanceOf("Company Card")).toBe(total(onCard.map((one) => inCents(one.amount_cents, one.currency))));
        expect(balanceOf("Employee Reimbursements")).toBe(total(payees.map((payee) => payee.total_cents)));

        seen.cancelled += runs.length - paid.length;
        seen.returned += paid.flatMap((run) => run.payees).length - payees.length;
        seen.held += held.length;
        seen.booked += onCard.length;
        seen.owedBack += expenses.filter(({ payout }) => payout?.amount_cents < 0).length;
        seen.settledApart += paid.flatMap((run) =>
          onCard.filter(
            ({ id, pay_run_id }) =>
              pay_run_id !== run.id && run.payees.some(({ receipt_ids }) => receipt_ids.includes(id)),
          ),
        ).length;
      },
    );
    await fc.assert(scenario, { numRuns: 40 });
    for (const [what, count] of Object.entries(seen)) expect(count, what).toBeGreaterThan(2);
    for await (const finding of verify()) expect.unreachable(finding.problem);
  },
);

test("the database itself refuses a second live booking for an expense", async () => {
  const booking = await read().booking.findFirstOrThrow({ where: { liveSeq: { not: null } } });
  const other = await read().payRun.findFirstOrThrow({
    where: { bookings: { none: { receiptSeq: booking.receiptSeq } } },
  });
  await expect(write((tx) => tx.booking.create({ data: { ...booking, runSeq: other.seq } }))).rejects.toMatchObject({
    code: "P2002",
  });
});

test("the database itself refuses a second live line for an expense", async () => {
  const line = await read().payLine.findFirstOrThrow({ where: { liveSeq: { not: null } } });
  const other = await read().payRun.findFirstOrThrow({ where: { lines: { none: { receiptSeq: line.receiptSeq } } } });
  await expect(write((tx) => tx.payLine.create({ data: { ...line, runSeq: other.seq } }))).rejects.toMatchObject({
    code: "P2002",
  });
});
