import fc from "fast-check";
import { expect, test } from "vitest";
import { addDays } from "../dates/calendar";
import { parseDistance, toThousandths } from "./distance";
import { distanceBefore, mileageAmount, mileageYearOf, partsOf } from "./mileage";
import { perDiemAmount, perDiemOf } from "./per-diem";

const journey = (distance, more) => ({
  distance: String(distance),
  unit: "mi",
  rate: "0.575",
  before: "0",
  sent: null,
  ...more,
});
const TIER = { rate: "0.455", above: { distance: "100", rate: "0.255" } };

test("mileage is exact, and rounded once", () => {
  expect(mileageAmount(journey(101), "USD")).toBe(5808);
  // Each mile alone would round up.
  expect(mileageAmount(journey(2, { ...TIER, before: "99" }), "USD")).toBe(71);
  expect(mileageAmount(journey(12.5, { rate: "15" }), "JPY")).toBe(188);
  expect(distanceBefore(journey(1, { unit: "km" }), [journey(100, { sent: 1 })])).toBe("160.934");
});

test.each([["12,5", "12.5"], [" 101 ", "101"], ["1 234,5", "1234.5"], ["1,234.5", "1234.5"], ["0,125", "0.125"], [1.234, "1.234"], ["10000", "10000"],
  ["1,234", null], ["1.234", null], ["0", null], ["-3", null], ["1e3", null], ["12 km", null], ["1.2345", null], ["1000001", null],
])("the distance %j is %s", (typed, distance) => {
  expect(parseDistance(typed).value ?? null).toBe(distance);
}); // prettier-ignore

test("every day lies in one mileage year", () => {
  expect(mileageYearOf("2026-04-05", "04-06")).toEqual(["2025-04-06", "2026-04-05"]);
  fc.assert(
    fc.property(fc.nat(3000), fc.constantFrom("01-01", "03-01", "04-06", "12-31"), (offset, start) => {
      const day = addDays("2023-01-01", offset);
      const [first, last] = mileageYearOf(day, start);
      expect([first <= day && day <= last, first.slice(5), addDays(last, 1).slice(5)]).toEqual([true, start, start]);
    }),
  );
});

test("however journeys are sent and then changed, the full rate is given for at most the tier", () => {
  const miles = fc.integer({ min: 1, max: 90 });
  fc.assert(
    fc.property(fc.array(miles, { minLength: 1 }), fc.array(fc.tuple(fc.nat(), miles)), (distances, edits) => {
      const all = [];
      const price = (place, distance) => {
        const one = journey(distance, { ...TIER, sent: place });
        all[place] = {
          ...one,
          before: distanceBefore(
            one,
            all.filter((_, other) => other !== place),
          ),
        };
      };
      const atFullRate = () =>
        all
          .flatMap(partsOf)
          .filter(({ rate }) => rate === TIER.rate)
          .reduce((sum, { distance }) => sum + Number(toThousandths(distance)) / 1000, 0);
      distances.forEach((distance, place) => price(place, distance));
      expect(atFullRate()).toBe(
        Math.min(
          100,
          distances.reduce((sum, distance) => sum + distance),
        ),
      );
      for (const [place, distance] of edits) price(place % all.length, distance);
      expect(atFullRate()).toBeLessThanOrEqual(100);
    }),
    { numRuns: 500 },
  );
});

test("a per diem takes each day's own rate, and no day goes below zero", () => {
  const rate = {
    place: "Sampleland",
    from: "2026-01-01",
    day: "28",
    travel_day: "14",
    breakfast: "5.60",
    lunch: "11.20",
    dinner: "11.20",
  };
  const rates = [{ ...rate, from: "2026-03-04", day: "30", travel_day: "15" }, rate];
  const stay = (start, end, provided = {}) => perDiemOf({ place: "sampleLAND", start, end, provided }, rates, "EUR");
  const { days, place } = stay("2026-03-02", "2026-03-05", {
    "2026-03-02": ["lunch", "dinner"],
    "2026-03-03": ["breakfast", "breakfast"],
  });
  expect([place, ...days.map(({ amount_cents }) => amount_cents)]).toEqual(["Sampleland", 0, 2240, 3000, 1500]);
  expect(perDiemAmount(stay("2026-03-02", "2026-03-02"))).toBe(1400);
  expect(() => stay("2025-12-31", "2026-01-02")).toThrow(/^start: .*31 Dec 2025/);
  expect(() => stay("2026-03-02", "2026-03-01")).toThrow(/^end: .*before the first/);
  expect(() => stay("2026-03-02", "9999-12-31")).toThrow(/^end: .*at most 366/);
  expect(() => stay("2026-03-02", "2026-03-03", { "2026-03-04": ["lunch"] })).toThrow(/^provided: 4 Mar/);
});
