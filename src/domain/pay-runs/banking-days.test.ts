import fc from "fast-check";
import { expect, test } from "vitest";
import { addDays, dayIn, daysFrom } from "../dates/calendar";
import { isBankingDay, paymentDay } from "./banking-days";

const closedIn = (year, currency) =>
  daysFrom(`${year}-01-01`, `${year}-12-31`, 366)
    .filter((day) => isBankingDay(day, "CHF") && !isBankingDay(day, currency))
    .map((day) => day.slice(5))
    .join(" ");

test.each([
  [2025, "EUR", "01-01 04-18 04-21 05-01 12-25 12-26"],
  [2026, "EUR", "01-01 04-03 04-06 05-01 12-25"],
  [2027, "EUR", "01-01 03-26 03-29"],
  [2038, "EUR", "01-01 04-23 04-26"],
  [2026, "USD", "01-01 01-19 02-16 05-25 06-19 09-07 10-12 11-11 11-26 12-25"],
  [2027, "USD", "01-01 01-18 02-15 05-31 07-05 09-06 10-11 11-11 11-25"],
])("in %s, payments in %s stop on these weekdays", (year, currency, days) => {
  expect(closedIn(year, currency)).toBe(days);
});

test("a payment is asked for on a banking day that has not passed, and soon", () => {
  fc.assert(
    fc.property(fc.nat(20_000), fc.nat(30), fc.constantFrom("EUR", "USD"), (days, later, currency) => {
      const madeOn = addDays("2020-01-01", days);
      const today = addDays(madeOn, later);
      const day = paymentDay(madeOn, addDays(madeOn, later), currency);
      return isBankingDay(day, currency) && day > madeOn && day >= today && day <= addDays(today, 5);
    }),
  );
});

test("an evening in Los Angeles is still that day", () => {
  expect(dayIn(new Date("2026-12-22T04:00:00Z"), "America/Los_Angeles")).toBe("2026-12-21");
});
