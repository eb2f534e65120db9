import { expect, test } from "vitest";
import { comparer } from "./fit";

const { sure, near } = comparer({ home: "USD", toHome: () => undefined });
const pair = (merchant, description, amount = 1120, date = "2026-03-11") => [
  { date, postedOn: "", description, amount, currency: "USD", originalAmount: null, originalCurrency: null },
  { merchant, amount: 1000, currency: "USD", charged: null, expenseDate: "2026-03-10", category: "meals" },
];

test.each([
  ["Bean There", "SQ *BEAN THERE", true],
  ["Juniper Court Hotel", "JUNIPER CT HTL", true],
  ["Luigi's Trattoria", "TST* LUIGIS TRATT", true],
  ["Hotel Berlin", "REWE MARKT BERLIN", false],
  ["Shell", "SHELLYS DINER", false],
  ["Star Cafe", "STARBUCKS 22", false],
  ["Delta Air Lines", "DELTA HOTELS TORONTO", false],
  ["Harbor Lane Cafe", "HARBOR BOOKS", false],
])("with a tip, %s is %s: %s", (merchant, text, isSure) => expect(Boolean(sure(...pair(merchant, text)))).toBe(isSure));

test("a claim that is a cent higher or some days later is no match, but is near", () => {
  for (const one of [pair("Vapiano", "VAPIANO 1", 999), pair("Vapiano", "VAPIANO 1", 1000, "2026-03-05")])
    expect([sure(...one), near(...one)]).toEqual([undefined, true]);
  expect(near(...pair("Taxi", "VAPIANO 1", 1000))).toBe(false);
});
