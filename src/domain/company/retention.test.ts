import fc from "fast-check";
import { expect, test } from "vitest";
import { addDays } from "../dates/calendar";
import { retentionCutoff } from "./retention";

test("a day is past keeping exactly when the years have gone by since its financial year ended", () => {
  const day = fc.nat(7000).map((count) => addDays("2015-01-01", count));
  fc.assert(
    fc.property(
      day,
      day,
      fc.integer({ min: 1, max: 10 }),
      fc.constantFrom("01-01", "04-06", "12-31"),
      (paid, today, years, start) => {
        let nextYear = addDays(paid, 1);
        while (!nextYear.endsWith(start)) nextYear = addDays(nextYear, 1);
        expect(paid < retentionCutoff(today, years, start)).toBe(
          today >= `${Number(nextYear.slice(0, 4)) + years}-${start}`,
        );
      },
    ),
  );
  expect(["2026-12-31", "2027-01-01"].map((today) => retentionCutoff(today, 6, "01-01"))).toEqual([
    "2020-01-01",
    "2021-01-01",
  ]);
});
