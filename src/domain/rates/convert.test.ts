import fc from "fast-check";
import { expect, test } from "vitest";
import { convert, rateInDigits, rateOn } from "./convert";
import { parseRate } from "./typed-rate";

const day = (date, base, quotes) => ({ date: `2026-02-${date}`, base, quotes });
const converted = (amount, from, to, known, date = "2026-02-27") => {
  const rate = rateOn(date, from, to, known);
  return rate && Number(convert(amount, from, to, rate));
};

test("inverse and cross rates keep their precision", () => {
  const known = [day(27, "USD", { IQD: "1310" }), day(25, "EUR", { JPY: "113.865", USD: "1.25", GBP: "0.8" })];
  expect(converted(1_000_000_000, "IQD", "USD", known)).toBe(76336);
  expect(converted(50_000, "JPY", "EUR", known)).toBe(43912);
  expect(converted(1_000_000_000, "IQD", "GBP", known)).toBe(48855);
  expect(rateOn("2026-02-27", "IQD", "GBP", known).date).toBe("2026-02-25");
  expect(rateInDigits(rateOn("2026-02-27", "EUR", "USD", known))).toBe("1.25");
});

test("where both directions are known, each has its own rate", () => {
  const known = [day(27, "EUR", { USD: "1.1" }), day(27, "USD", { EUR: "0.9" })];
  expect([converted(100, "EUR", "USD", known), converted(100, "USD", "EUR", known)]).toEqual([110, 90]);
});

test("a rate holds for seven days after its own, and the latest wins", () => {
  const known = [day(10, "EUR", { USD: "2" }), day(12, "EUR", { USD: "3" })];
  expect(["09", "11", "12", "19", "20"].map((date) => converted(1, "EUR", "USD", known, `2026-02-${date}`))).toEqual([
    null,
    2,
    3,
    3,
    null,
  ]);
});

test("the result is the nearest minor unit, and a half goes up", () => {
  fc.assert(
    fc.property(
      fc.integer({ min: 1, max: 9e12 }),
      fc.bigInt(1n, 10n ** 9n),
      fc.constantFrom(2n, 8n, 10n ** 6n),
      (amount, times, over) => {
        const twiceTheError = 2n * (convert(amount, "EUR", "USD", { times, over }) * over - BigInt(amount) * times);
        expect(twiceTheError > -over && twiceTheError <= over).toBe(true);
      },
    ),
  );
});

test("a refund converts to exactly minus its purchase", () => {
  expect(converted(-1, "EUR", "USD", [day(27, "EUR", { USD: "1.5" })])).toBe(-2);
  fc.assert(
    fc.property(
      fc.integer({ min: 1, max: 9e12 }),
      fc.bigInt(1n, 10n ** 9n),
      fc.bigInt(1n, 20n),
      (amount, times, over) => {
        expect(convert(-amount, "EUR", "JPY", { times, over })).toBe(-convert(amount, "EUR", "JPY", { times, over }));
      },
    ),
  );
});

test.each([
  ["1,1684", undefined, "1.1684"], ["20 082,05", undefined, "20082.05"], ["1,310.50", undefined, "1310.5"], ["1,310,000", undefined, "1310000"],
  ["7.6E-05", undefined, "0.000076"], ["1310.0", undefined, "1310"], ["100", undefined, "100"], [".5", undefined, "0.5"],
  ["1,310", ".", "1310"], ["1,310", ",", "1.31"], ["1.310", ",", "1310"], ["1,310", undefined, null],
  ["0", undefined, null], ["-1", undefined, null], ["1.2.3", undefined, null], ["1e99", undefined, null], ["", undefined, null],
])("the rate %s with the mark %s is %s", (typed, mark, rate) => {
  expect(parseRate(typed, mark).value ?? null).toBe(rate);
}); // prettier-ignore

test("any text is refused or is a plain decimal above zero", () => {
  fc.assert(
    fc.property(fc.stringMatching(/^[\d., 'eE+-]{0,12}$/), (typed) =>
      /^(?=.*[1-9])(0|[1-9]\d*)(\.\d*[1-9])?$/.test(parseRate(typed).value ?? "1"),
    ),
    { numRuns: 3000 },
  );
});
