import { addDays, fullYear, toDay } from "../dates/calendar";
import { accept, refuse, type Parsed } from "../errors/parsed";
import { toAsciiForms } from "../text/text";
import { parseDate } from "../dates/typed-date";

const SHORT_DATE = /^(\d\d?)([/-])(\d\d?)\2(\d\d|\d{4})(?: \d\d?:\d\d.*)?$/;
const SPREADSHEET_DAY_ZERO = "1899-12-30";

export const DATE_ORDERS = ["dmy", "mdy", "ymd"] as const;

/** A spreadsheet cell that has lost its date format shows a serial number of days. */
export const dayOfSerial = (cell: string) =>
  /^[3-6]\d{4}$/.test(cell) ? addDays(SPREADSHEET_DAY_ZERO, Number(cell)) : undefined;

/** What a date such as 04/03/26 means in each of `DATE_ORDERS`. */
export function meaningsOf(cell: string): (string | null)[] | undefined {
  const [, a, , b = "", c = ""] = SHORT_DATE.exec(toAsciiForms(cell)) ?? [];
  if (a === undefined) return undefined;
  const day = (year: string, month: string, number: string) => toDay(fullYear(year), Number(month), Number(number));
  return [day(c, b, a), day(c, a, b), a.length + b.length + c.length === 6 ? day(a, b, c) : null];
}

/** Returns a parser for one column's dates. The column's other dates may resolve an ambiguous one. */
export function datesOfColumn(cells: string[], today: string): (cell: string) => Parsed<string> {
  const all = cells.map(meaningsOf).filter((meanings) => meanings !== undefined);
  const valid = [0, 1, 2].filter((order) => all.every((meanings) => meanings[order]));
  // Rule out an order only if it puts a date more than a year in the future.
  const orders = valid.filter((order) => all.every((meanings) => (meanings[order] ?? "") <= addDays(today, 366)));
  return (cell) => {
    const serial = dayOfSerial(cell);
    if (serial) return accept(serial);
    const meanings = meaningsOf(cell);
    if (meanings && valid.length === 0 && parseDate(cell).ok)
      return refuse("This column's dates are not all in one order. Write them like 2026-02-27.");
    const [day, ...others] = new Set(orders.map((order) => meanings?.[order]));
    return day && others.length === 0 ? accept(day) : parseDate(cell);
  };
}
