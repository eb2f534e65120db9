import fc from "fast-check";
import { expect, test } from "vitest";
import { CURRENCIES, minorUnits } from "./currencies";
import { MAX_AMOUNT, decimalMarkOf, exactNumber, formatAmount, toDecimal } from "./money";
import { parseAmount } from "./typed-amount";

test.each([
  ["7.3", "USD", 730],
  ["1.15", "USD", 115],
  ["4,05", "EUR", 405],
  ["9,876.54", "USD", 987654],
  ["9.876,54", "EUR", 987654],
  ["9\u202f876,54", "EUR", 987654],
  ["9’876.50", "CHF", 987650],
  ["12,34,567", "INR", 123456700],
  ["Rs.50", "INR", 5000],
  ["$.50", "USD", 50],
  ["US$ 7", "USD", 700],
  ["USD $7", "USD", 700],
  ["\u200e7,50\u00a0€", "EUR", 750],
  ["120,- Kč", "CZK", 12000],
  ["￥２，４００", "JPY", 2400],
  ["٣٫٥٠٠", "KWD", 3500],
  ["2400.00", "JPY", 2400],
  ["9.876", "BHD", 9876],
  ["0,500", "KWD", 500],
  ["9,876", "USD", 987600],
  ["0.500", "EUR", 50],
  ["40.000.000", "IDR", 4_000_000_000],
])("%s in %s is %i", (typed, currency, minor) => {
  expect(parseAmount(typed, currency)).toEqual({ ok: true, value: minor });
});

test.each([
  ["£7", "USD", /says £/],
  ["7 CAD", "USD", /says CAD/],
  ["2400.5", "JPY", /no decimals/],
  ["1234.567", "USD", /only 2/],
  ["9,876", "KWD", /could mean/],
  ["9.870", "EUR", /could mean/],
  ["2.000", "JPY", /could mean/],
  ["1,2,3", "USD", /grouped/],
  ["1.234.56", "USD", /grouped/],
  ["12 50", "USD", /grouped/],
  ["0.00", "USD", /above zero/],
  ["$-7", "USD", /above zero/],
  ["7.00-", "USD", /above zero/],
  ["(7.00)", "USD", /above zero/],
  ["2e2", "USD", /not an amount/],
  ["0x10", "USD", /not an amount/],
  ["5k", "USD", /not an amount/],
  ["5²", "USD", /not an amount/],
  ["100000000000", "USD", /at most/],
])("%s in %s is refused", (typed, currency, why) => {
  expect(parseAmount(typed, currency)).toEqual({ ok: false, why: expect.stringMatching(why) });
});

const amounts = fc.oneof(fc.integer({ min: 1, max: 9_999_999 }), fc.integer({ min: 1, max: MAX_AMOUNT }));
const currencies = fc.oneof(fc.constantFrom("JPY", "KWD"), fc.constantFrom(...CURRENCIES));
const locales = fc.constantFrom("en-US", "de-DE", "fr-FR", "de-CH", "en-IN", "sv-SE", "ar-EG");

test("what is written for the API reads back the same", () => {
  fc.assert(
    fc.property(
      amounts,
      currencies,
      (minor, currency) => parseAmount(toDecimal(minor, currency), currency).value === minor,
    ),
    { numRuns: 2000 },
  );
});

test("an amount as any locale writes it reads back the same; without the locale, the same or not at all", () => {
  const property = fc.property(amounts, currencies, locales, (minor, currency, locale) => {
    const written = formatAmount(minor, currency, locale);
    expect(parseAmount(written, currency, decimalMarkOf(locale)).value).toBe(minor);
    expect(parseAmount(written, currency).value ?? minor).toBe(minor);
  });
  fc.assert(property, { numRuns: 2000 });
});

test("any text gives a positive whole number or a reason", () => {
  const text = fc.string({ unit: fc.constantFrom(..."0123456789.,' -$€e") });
  fc.assert(
    fc.property(text, currencies, (typed, currency) => {
      const { ok, value, why } = parseAmount(typed, currency);
      return ok ? Number.isSafeInteger(value) && value > 0 : why.endsWith(".");
    }),
    { numRuns: 5000 },
  );
});

test("minor units are ISO's where Intl differs, and a sum is never rounded", () => {
  expect(["IDR", "IQD", "HUF", "ISK"].map(minorUnits)).toEqual([2, 3, 2, 0]);
  expect(() => exactNumber(2n ** 53n + 1n)).toThrow(/too large/);
});
