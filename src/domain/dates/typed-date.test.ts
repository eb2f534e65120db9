import fc from "fast-check";
import { expect, test } from "vitest";
import { addDays, addMonths, lastDayOf, monthOf, utcDay } from "./calendar";
import { parseDate } from "./typed-date";

test.each([
  "2025-3-19",
  "2025/03/19",
  "20250319",
  "2025年3月19日",
  "19.3.2025",
  "19. 3. 25",
  "19/03/2025",
  "3-19-2025",
  "19-Mar-25",
  "Wed, March 19th, 2025",
  "19. März 2025",
  "19 de marzo de 2025",
  "2025-03-19T23:59:59.5-11:00",
  "2025-03-19 00:01",
  "3/19/2025 9:05 PM",
  " ２０２５－０３－１９ ",
])("%s is 19 March 2025", (typed) => {
  expect(parseDate(typed)).toEqual({ ok: true, value: "2025-03-19" });
});

test.each([
  ["05/06/2025", /5 Jun 2025 or 6 May 2025/],
  ["19/03/25", /more than one way/],
  ["03.19.2025", /no such day/],
  ["2025-02-29", /no such day/],
  ["31 April 2025", /no such day/],
  ["0025-03-19", /before 1900/],
  ["19 jui 2025", /not a date/],
  ["March 2025", /not a date/],
  ["45735", /not a date/],
])("%s is refused", (typed, why) => {
  expect(parseDate(typed)).toEqual({ ok: false, why: expect.stringMatching(why) });
});

const instants = fc.date({ min: new Date("1990-01-01"), max: new Date("2099-12-31"), noInvalidDate: true });
const written = (instant, locale, month) =>
  instant.toLocaleDateString(locale, { timeZone: "UTC", year: "numeric", month, day: "numeric" });

test("a date with its month's name reads the same in each language", () => {
  const locales = fc.constantFrom("en-US", "en-GB", "de", "fr", "es", "it", "pt-BR", "nl", "sv", "da");
  fc.assert(
    fc.property(instants, locales, fc.constantFrom("long", "short"), (instant, locale, style) => {
      expect(parseDate(written(instant, locale, style)).value, written(instant, locale, style)).toBe(utcDay(instant));
    }),
    { numRuns: 2000 },
  );
});

test("a date in digits is read rightly or refused, never swapped", () => {
  fc.assert(
    fc.property(instants, fc.constantFrom("en-US", "en-GB", "de", "nl", "ja", "ko", "hu"), (instant, locale) => {
      const { ok, value } = parseDate(written(instant, locale, "numeric"));
      return ok ? value === utcDay(instant) : instant.getUTCDate() <= 12;
    }),
    { numRuns: 2000 },
  );
});

test("the day after a month's last is the next month's first", () => {
  fc.assert(
    fc.property(instants, (instant) => {
      const month = monthOf(utcDay(instant));
      return addDays(lastDayOf(month), 1) === `${addMonths(month, 1)}-01`;
    }),
    { numRuns: 1000 },
  );
});
