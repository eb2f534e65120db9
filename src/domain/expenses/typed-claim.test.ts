import fc from "fast-check";
import { expect, test } from "vitest";
import { sum } from "../money/arithmetic";
import { combined } from "../reading/combine";
import { blankClaim, publicClaim } from "./claim";
import { fillDraft } from "./fill-draft";
import { chargedRate, homeLines, homeValue, owedIn } from "./home-value";
import { splitLines, totalOf } from "./lines";
import { applyTyped, asTyped } from "./typed-claim";

const COMPANY = { home_currency: "USD", track_tax: true };

const RULES = { homeCurrency: "USD", mayHaveGaps: true, hasFile: true };
const typing = (...edits) => edits.reduce((claim, typed) => applyTyped(claim, typed, RULES), blankClaim("USD"));
const shown = (...edits) => publicClaim(typing(...edits));
const HOTEL = {
  amount: "100",
  tax: "10",
  category: "lodging",
  lines: [{ amount: "70" }, { amount: "20", category: "Meals", project: "A" }, { amount: 10, personal: true }],
};

test("lines follow their expense, and share the tax that none names", () => {
  expect(shown(HOTEL)).toMatchObject({
    owed_cents: 9000,
    lines: [
      { amount_cents: 7000, category: "lodging", project: "", tax_cents: 700, personal: false },
      { amount_cents: 2000, category: "meals", project: "A", tax_cents: 200 },
      { amount_cents: 1000, tax_cents: 100, personal: true },
    ],
  });
  const taxes = (claim) => [claim.tax_cents, ...claim.lines.map(({ tax_cents }) => tax_cents)];
  const lines = [{ amount: "70", tax: "0" }, { amount: "20", tax: "3,50" }, { amount: "10" }];
  expect(taxes(shown(HOTEL, { lines, tax: "5" }))).toEqual([500, 0, 350, 150]);
  expect(taxes(shown(HOTEL, { lines, tax: null }))).toEqual([350, 0, 350, null]);
  expect(shown(HOTEL, { paid_by: "company" }).owed_cents).toBe(-1000);
  expect(shown(HOTEL, { lines: [] })).toMatchObject({
    owed_cents: 10_000,
    lines: [{ amount_cents: 10_000, tax_cents: 1000 }],
  });
});

test("a refund turns every amount round, and stays a refund until it is told otherwise", () => {
  const refund = shown({ ...HOTEL, currency: "EUR", charged: "110" }, { refund: "true" });
  expect(refund).toMatchObject({ amount_cents: -10_000, tax_cents: -1000, charged_cents: -11_000, owed_cents: -9000 });
  expect(shown({ refund: true }, { amount: "5" }).amount_cents).toBe(-500);
  expect(shown({ refund: true, amount: "5", tax: "0" }, { refund: false })).toMatchObject({
    amount_cents: 500,
    tax_cents: 0,
  });
  const found = { ...combined([]), amount: "7.50", currency: "EUR" };
  expect(fillDraft(typing({ refund: true }), ["refund"], found, COMPANY).claim).toMatchObject({
    amount: -750,
    currency: "EUR",
  });
});

test("a change of currency keeps the value of the tax and the lines, and a charge goes with its foreign currency", () => {
  expect(shown(HOTEL, { currency: "JPY" })).toMatchObject({ amount_cents: 100, tax_cents: 10, owed_cents: 90 });
  expect(shown({ amount: "5", currency: "EUR", charged: "6" }, { currency: "USD" }).charged_cents).toBe(null);
  const found = { ...combined([]), amount: "1500", currency: "JPY" };
  expect(fillDraft(typing({ tax: "1.50" }), ["tax"], found, COMPANY).claim).toMatchObject({
    tax: 150,
    currency: "USD",
  });
});

test("a single line is the expense itself, and follows its amount", () => {
  expect(typing({ amount: "5", lines: [{ amount: "5", category: "fuel" }] })).toMatchObject({
    category: "fuel",
    lines: [],
  });
  expect(shown({ amount: "5", lines: [{ amount: "5", personal: true }] }, { amount: "8" })).toMatchObject({
    amount_cents: 800,
    owed_cents: 0,
  });
});

test.each([
  [{ amount: "101" }, "lines", "add up to 100.00 USD, but the amount is 101.00 USD"],
  [{ amount: "" }, "lines", "Give the amount"],
  [{ tax: "100.01" }, "tax", "above the amount"],
  [{ tax: "-1" }, "tax", "above zero"],
  [{ amount: "-100" }, "amount", "above zero"],
  [{ charged: "110" }, "charged", "another currency"],
  [{ paid_by: "card" }, "paid_by", "employee, company"],
  [{ lines: "[{" }, "lines", "list of lines"],
  [{ lines: [{ amount: "110" }, { amount: "-10" }] }, "lines", "Line 2"],
  [{ lines: [{ amount: "100", persnal: true }] }, "lines", "no field persnal"],
  [{ lines: [{ amount: "100" }, {}] }, "lines", "Line 2"],
  [{ lines: [{ amount: "99", tax: "0" }, { amount: "1" }] }, "lines", "tax of line 2 is above"],
  [{ lines: [{ amount: "50", tax: "11" }, { amount: "50" }] }, "lines", "tax adds up to 11.00"],
  [{ lines: Array(51).fill({ amount: "1" }) }, "lines", "at most 50"],
])("%j is refused, and names %s", (edit, field, why) => {
  expect(() => typing(HOTEL, edit)).toThrow(
    expect.objectContaining({ status: 422, fields: { [field]: expect.stringContaining(why) } }),
  );
});

const claims = fc
  .record({
    sizes: fc.array(fc.tuple(fc.integer({ min: 1, max: 1e9 }), fc.boolean()), { minLength: 1, maxLength: 6 }),
    taxPercent: fc.integer({ min: 0, max: 100 }),
    currency: fc.constantFrom("JPY", "KRW"),
    paid_by: fc.constantFrom("employee", "company"),
    charged: fc.option(fc.integer({ min: 1, max: 1e7 })),
  })
  .map(({ sizes, taxPercent, ...rest }) => {
    const amount = sum(sizes.map(([size]) => size));
    const lines = sizes.map(([size, personal]) => ({ amount: size, personal }));
    return typing({ ...rest, amount, lines, tax: Math.floor((amount * taxPercent) / 100) });
  });

test("in either currency lines add up, tax stays within them, and a refund is the exact opposite", () => {
  const valued = (claim, dayRate) => {
    const value = homeValue(claim, claim.lines, "USD", chargedRate(claim, "USD") ?? dayRate);
    return { value, lines: homeLines(splitLines(claim), value), owed: owedIn(value, claim.paidBy) };
  };
  fc.assert(
    fc.property(claims, fc.bigInt(1n, 1000n), fc.bigInt(1n, 1000n), (claim, times, over) => {
      expect(applyTyped(blankClaim("USD"), asTyped(claim, "USD"), RULES)).toEqual(claim);
      expect(sum(splitLines(claim).map(({ tax }) => tax))).toBe(claim.tax);
      const dayRate = { times, over: over * 100n };
      const { value, lines, owed } = valued(claim, dayRate);
      expect(totalOf(lines)).toBe(claim.charged ?? value.business + value.personal);
      for (const { amount, tax } of lines) expect(tax >= 0 && tax <= amount).toBe(true);
      const refund = valued(applyTyped(claim, { refund: true }, RULES), dayRate);
      expect([owed + refund.owed, ...lines.map(({ amount }, place) => amount + refund.lines[place].amount)]).toEqual(
        Array(lines.length + 1).fill(0),
      );
    }),
    { numRuns: 500 },
  );
});
