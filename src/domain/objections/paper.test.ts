import fc from "fast-check";
import { expect, test } from "vitest";
import { detailsIn } from "../reading/reading";
import { paperObjections } from "./paper";

const paper = (amount, { isTotalCertain = true, currency = "USD", text = `Total ${amount}`, ...details } = {}) => ({
  merchant: null,
  expenseDate: null,
  amount,
  currency,
  isTotalCertain,
  text,
  details: { ...detailsIn(null), ...details },
});
const codesOf = (amount, papers, currency = "USD") =>
  paperObjections({ amount, currency }, papers).map(({ code }) => code);

test("any claim above the total is flagged, however unsure the total is, and the total itself never", () => {
  const cents = fc.integer({ min: 1, max: 9_000_000 });
  fc.assert(
    fc.property(cents, cents, fc.boolean(), (total, more, isTotalCertain) => {
      const [printed, cash] = [total, total + more].map((value) => (value / 100).toFixed(2));
      const papers = [paper(printed, { isTotalCertain, text: `Total ${printed}\nCash ${cash}` })];
      expect([codesOf(total, papers), codesOf(total + more, papers)]).toEqual([[], ["other_total"]]);
    }),
  );
});

test("with no total, a claim has to stand somewhere on a legible paper", () => {
  const legible = [paper(null, { isTotalCertain: false, text: "Pens 3.00\nInk 4.50", rivals: ["4.50"] })];
  expect([codesOf(450, legible), codesOf(300, legible), codesOf(5400, legible)]).toEqual([[], [], ["not_on_paper"]]);
  expect(codesOf(5400, [paper(null, { isTotalCertain: false, text: "Thank you" })])).toEqual([]);
});

test("another currency is flagged where the paper prints one, unless it prints that too", () => {
  const yen = paper("5000", {
    currency: "JPY",
    currencies: ["JPY", "CNY"],
    alsoTrue: [{ amount: "31.20", currency: "EUR" }],
  });
  expect([codesOf(500_000, [yen], "EUR"), codesOf(3120, [yen], "EUR"), codesOf(5000, [yen], "JPY")]).toEqual([
    ["other_currency"],
    [],
    [],
  ]);
  expect(codesOf(3120, [yen], "USD")).toEqual(["other_currency"]);
  expect(codesOf(450, [paper("4.50", { currencies: ["USD", "CAD"] })], "CAD")).toEqual([]);
});

test("a refund is no purchase, and lowers the purchase that it comes with", () => {
  const purchase = paper("50.00");
  const refund = paper("20.00", { isRefund: true });
  expect([codesOf(2000, [refund]), codesOf(-2000, [refund])]).toEqual([["refund_as_purchase"], []]);
  expect([codesOf(5000, [purchase, refund]), codesOf(3000, [purchase, refund])]).toEqual([["refund_as_purchase"], []]);
});

test("what may be a tip that was written by hand is flagged as that", () => {
  const objections = (amount) => paperObjections({ amount, currency: "USD" }, [paper("40.00", { hasOpenTip: true })]);
  expect([objections(4600)[0].mayBeTip, objections(9000)[0].mayBeTip]).toEqual([true, undefined]);
});
