import { expect, test } from "vitest";
import { rateOn } from "./convert";
import { unusualRateChecker } from "./unusual";

/** The first rate is judged, and the others are of the days after it. */
function judge(quote, ...rates) {
  const known = rates.map((rate, day) => ({ date: `2026-02-1${day}`, base: "EUR", quotes: { [quote]: rate } }));
  return unusualRateChecker(known, "EUR")(quote, rateOn("2026-02-10", quote, "EUR", known));
}

test.each([
  ["KRW", ["1.710"], "0.00057"],
  ["KRW", ["1710"], undefined],
  ["KRW", ["1.710", "1.712", "1.709"], "0.00057"],
  ["KRW", ["1710", "1.712"], undefined],
  ["USD", ["11.7"], "0.8"],
  ["USD", ["1.71", "1.17", "1.16"], "0.8621"],
  ["USD", ["1.2", "1.17", "1.71", "1.16"], undefined],
  ["TRY", ["150", "151"], undefined],
  ["VES", ["300"], undefined],
  ["VES", ["3", "300"], "0.003333"],
])("1 EUR in %s as %s suggests %s", (quote, rates, expected) => {
  expect(judge(quote, ...rates)).toBe(expected);
});
