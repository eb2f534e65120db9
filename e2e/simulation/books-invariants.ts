// Balances, runs, bank files, ledger files and the cards' month agree to the cent.
import { buffer } from "node:stream/consumers";
import { chargedRate, owedIn, homeValue } from "@/domain/expenses/home-value";
import { SERVICE_KEY as FINANCE } from "@/domain/people/actor";
import { read } from "@/infra/db/client";
import { listBalances } from "@/services/balances/balances";
import { cardMonth } from "@/services/cards/month";
import { exportRun } from "@/services/pay-runs/export";
import { listRunSummaries, getRun } from "@/services/pay-runs/get";
import { cents, rowsOf } from "../support/tables";
import { expectSame } from "./same";

const total = (all, amountOf) => all.reduce((sum, one) => sum + Number(amountOf(one)), 0);

const fileOf = async ({ id }, format) => ({ bytes: await buffer((await exportRun(FINANCE, id, format)).chunks) });

async function checkFiles(run) {
  const [rows, payees, bills, journal] = await Promise.all(
    ["csv", "payees", "xero", "quickbooks"].map(async (format) => rowsOf(await fileOf(run, format))),
  );
  const credit = (account) => {
    const own = journal.filter((row) => row["Account Name"] === account);
    return cents(own, "Credits") - cents(own, "Debits");
  };
  const entries =
    run.currency === "USD" && run.total_cents > 0
      ? (await fileOf(run, "nacha")).bytes.toString().match(/^6.*/gm)
      : undefined;
  const transferred = entries ? total(entries, (entry) => entry.slice(29, 39)) : run.total_cents;
  const firstPaid = cents(
    rows.filter(({ paid_again }) => !paid_again),
    "amount",
  );
  expectSame(
    [total(run.payees, (payee) => payee.total_cents), cents(rows, "amount"), cents(payees, "amount"), transferred],
    Array(4).fill(run.total_cents),
    "what a run pays",
  );
  expectSame(
    [cents(bills, "*UnitAmount"), cents(journal, "Debits") - cents(journal, "Credits")],
    [firstPaid, 0],
    "a run's ledger files",
  );
  expectSame([cents(rows, "booked"), credit("Company Card")], [run.booked_cents, run.booked_cents], "what a run books");
}

/** All that a person was ever due is paid, in an open run, or still to pay. */
async function checkBalances({ expenses, company: { home_currency: home }, rateFor }, runs) {
  const frozen = await read().payLine.findMany({ where: { run: { status: { not: "cancelled" } } } });
  const bookings = await read().booking.findMany({ where: { liveSeq: { not: null } } });
  const adjustments = await read().adjustment.findMany({
    where: { cancelledAt: null },
    include: { lines: { include: { run: true } } },
  });
  function dueFor({ seq, claim }) {
    const line = frozen.find(({ receiptSeq }) => receiptSeq === seq);
    const booking = bookings.find(({ receiptSeq }) => receiptSeq === seq);
    if (line ?? booking) return line?.amount ?? -booking.personal;
    const rate = chargedRate(claim, home) ?? rateFor(claim.currency, claim.expenseDate);
    return rate ? owedIn(homeValue(claim, claim.lines, home, rate), claim.paidBy) : 0;
  }
  // An advance that stands paid is owed back, so it adds nothing to what they are due.
  const isLent = ({ lines }) =>
    lines.some(({ kind, liveSeq, run }) => kind === "advance" && liveSeq && run.status === "paid");
  const isRecovered = ({ lines }) => lines.some(({ kind, liveSeq }) => kind === "recovery" && liveSeq);
  for (const { employee_id: key, to_pay_cents, in_run_cents } of await listBalances(FINANCE)) {
    const payments = runs
      .filter(({ status }) => status === "paid")
      .flatMap(({ payees }) => payees.filter((payee) => payee.employee_id === key && !payee.returned_at));
    const due =
      total(
        expenses.filter(({ ownerKey, status }) => ownerKey === key && status === "approved"),
        dueFor,
      ) +
      total(
        adjustments.filter((one) => one.personKey === key && !isLent(one) && !isRecovered(one)),
        ({ amount }) => amount,
      );
    expectSame(
      total(payments, (payee) => payee.total_cents) + in_run_cents + to_pay_cents,
      due,
      `the balance of ${key}`,
    );
  }
}

async function checkCardMonth({ lines }) {
  const { cards } = await cardMonth(FINANCE, "2026-02");
  const parts = ["matched", "personal", "missing", "credit", "set_aside"];
  expectSame(
    total(cards, (card) => total(parts, (part) => card[`${part}_cents`])),
    total(lines, ({ amount }) => amount),
    "the cards' month",
  );
  const isSettled = ({ gap, expenses }) =>
    gap === 0 && expenses.length > 0 && expenses.every(({ status }) => ["pending_review", "approved"].includes(status));
  const isInDollars = ({ expenses }) =>
    expenses.every(({ currency, lineIds }) => currency === "USD" && lineIds.length === 1);
  for (const line of lines.filter((one) => one.currency === "USD" && isSettled(one) && isInDollars(one)))
    expectSame(
      total(line.expenses, ({ amount }) => amount),
      line.amount,
      "the expenses of a settled line",
    );
}

export async function checkBooks(facts) {
  const summaries = (await listRunSummaries(FINANCE)).filter(({ status }) => status !== "cancelled");
  const runs = await Promise.all(summaries.map(({ id }) => getRun(FINANCE, id)));
  for (const run of runs) await checkFiles(run);
  await checkBalances(facts, runs);
  await checkCardMonth(facts);
}
