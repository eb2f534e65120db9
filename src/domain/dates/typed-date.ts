import { formatDay, fullYear, toDay } from "./calendar";
import { monthByName } from "./month-names";
import { accept, refuse, type Parsed } from "../errors/parsed";
import { toAsciiForms } from "../text/text";

const NOT_A_DATE = "This is not a date. Write it like 2026-02-27.";
const TIME =
  /(?:T|,? (?:at )?)\d{1,2}:\d{2}(?::\d{2}(?:[.,]\d+)?)? ?(?:[ap]m)? ?(?:Z|UTC|GMT|[+-]\d{2}(?::?\d{2})?)?$/i;
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /i;

/** Parses a date entered by a person into "YYYY-MM-DD". A trailing time is ignored, with no time zone conversion. */
export function parseDate(typed: string): Parsed<string> {
  const whole = toAsciiForms(typed);
  if (whole === "") return refuse("Give the date.");
  if (whole.length > 60) return refuse(NOT_A_DATE);
  const text = whole.replace(TIME, "").replace(WEEKDAY, "");

  const yearFirst =
    /^(\d{4}) ?[-/.年년] ?(\d{1,2}) ?[-/.月월] ?(\d{1,2}) ?[.日일]?$/.exec(text) ?? /^(\d{4})(\d\d)(\d\d)$/.exec(text);
  if (yearFirst) return checked(text, Number(yearFirst[1]), Number(yearFirst[2]), Number(yearFirst[3]));

  const [, first, mark, second, year] = /^(\d{1,2}) ?([-/.]) ?(\d{1,2}) ?\2 ?(\d{4}|\d{2})\.?$/.exec(text) ?? [];
  if (year === undefined) return withMonthName(text);
  if (mark === ".") return checked(text, fullYear(year), Number(second), Number(first));
  // 27/02/26 is also how 26 February 2027 is written.
  if (year.length === 2) return refuse(`${text} can be read in more than one way. Write it like 2026-02-27.`);

  const dayFirst = checked(text, Number(year), Number(second), Number(first));
  const monthFirst = checked(text, Number(year), Number(first), Number(second));
  if (dayFirst.ok && monthFirst.ok && dayFirst.value !== monthFirst.value) {
    const readings = `${formatDay(dayFirst.value)} or ${formatDay(monthFirst.value)}`;
    return refuse(`${text} could be ${readings}. Write it like ${dayFirst.value}.`);
  }
  return dayFirst.ok ? dayFirst : monthFirst;
}

function withMonthName(text: string): Parsed<string> {
  const bare = text.replace(/(?<=\d)(?:st|nd|rd|th|er)\b| (?:of|de)(?= )/gi, "");
  if (/[^\p{L}\d ,./-]/u.test(bare)) return refuse(NOT_A_DATE);
  const words = bare.match(/\p{L}+|\d+/gu) ?? [];
  const name = words.find((word) => /\D/.test(word));
  const month = name === undefined ? null : monthByName(name);
  const [first = "", second = ""] = words.filter((word) => word !== name);
  if (month === null || words.length !== 3) return refuse(NOT_A_DATE);
  if (/^\d{4}$/.test(first) && /^\d\d?$/.test(second)) return checked(text, Number(first), month, Number(second));
  if (/^\d\d?$/.test(first) && /^(\d\d){1,2}$/.test(second))
    return checked(text, fullYear(second), month, Number(first));
  return refuse(NOT_A_DATE);
}

function checked(text: string, year: number, month: number, day: number): Parsed<string> {
  if (year < 1900) return refuse(`The year of ${text} is before 1900.`);
  const date = toDay(year, month, day);
  return date ? accept(date) : refuse(`There is no such day as ${text}.`);
}
