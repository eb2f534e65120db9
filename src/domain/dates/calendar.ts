// Days are "YYYY-MM-DD" and months "YYYY-MM". Neither has a time zone, so neither is held as a Date.

const MONTHS = "January February March April May June July August September October November December".split(" ");

const pad = (number: number, width = 2) => String(number).padStart(width, "0");

function daysInMonth(year: number, month: number): number {
  if (month !== 2) return [4, 6, 9, 11].includes(month) ? 30 : 31;
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : 28;
}

/** Returns "YYYY-MM-DD", or null if there is no such date. */
export function toDay(year: number, month: number, day: number): string | null {
  const exists = month >= 1 && month <= 12 && day >= 1 && day <= daysInMonth(year, month);
  return exists ? `${pad(year, 4)}-${pad(month)}-${pad(day)}` : null;
}

export const fullYear = (year: string) => Number(year) + (year.length === 2 ? 2000 : 0);

export function partsOf(dayOrMonth: string): [year: number, month: number, day: number] {
  const [year = 0, month = 1, day = 1] = dayOrMonth.split("-").map(Number);
  return [year, month, day];
}

export const isMonth = (text: string) => /^\d{4}-(0[1-9]|1[0-2])$/.test(text);

export const monthOf = (day: string) => day.slice(0, 7);

export function lastDayOf(month: string): string {
  const [year, number] = partsOf(month);
  return `${month}-${daysInMonth(year, number)}`;
}

export function addMonths(month: string, count: number): string {
  const [year, number] = partsOf(month);
  const index = year * 12 + number - 1 + count;
  return `${pad(Math.floor(index / 12), 4)}-${pad((index % 12) + 1)}`;
}

export function monthsBetween(firstDay: string, lastDay: string): string[] {
  const months = [monthOf(firstDay)];
  for (let month = monthOf(firstDay); month < monthOf(lastDay);) months.push((month = addMonths(month, 1)));
  return months;
}

export function addDays(day: string, count: number): string {
  const [year, month, number] = partsOf(day);
  return utcDay(new Date(Date.UTC(year, month - 1, number + count)));
}

/** Returns the days from `first` to `last` inclusive, at most `limit` of them. */
export function daysFrom(first: string, last: string, limit: number): string[] {
  const days = first <= last ? [first] : [];
  for (let day = first; day < last && days.length < limit;) days.push((day = addDays(day, 1)));
  return days;
}

export const daysApart = (a: string, b: string) => Math.abs(Date.parse(a) - Date.parse(b)) / 86_400_000;

export const utcDay = (instant: Date) => instant.toISOString().slice(0, 10);

/** Returns the date in the machine's time zone. */
export const localDay = (instant: Date) =>
  `${instant.getFullYear()}-${pad(instant.getMonth() + 1)}-${pad(instant.getDate())}`;

export function formatDay(day: string): string {
  const [year, month, number] = partsOf(day);
  return `${number} ${MONTHS[month - 1]?.slice(0, 3)} ${year}`;
}

export function formatMonth(month: string): string {
  const [year, number] = partsOf(month);
  return `${MONTHS[number - 1]} ${year}`;
}

/** Cached, because creating a formatter takes a hundred times as long as using one. */
const formatters = new Map<string, Intl.DateTimeFormat>();

/** Returns the local time in an IANA time zone, as "YYYY-MM-DD HH:MM". */
export function clockIn(instant: Date, timeZone: string): string {
  const format =
    formatters.get(timeZone) ?? new Intl.DateTimeFormat("sv", { timeZone, dateStyle: "short", timeStyle: "short" });
  formatters.set(timeZone, format);
  return format.format(instant);
}

export const dayIn = (instant: Date, timeZone: string) => clockIn(instant, timeZone).slice(0, 10);

export const localTimeZone = () => new Intl.DateTimeFormat().resolvedOptions().timeZone;

export function isTimeZone(name: string): boolean {
  try {
    return /^[a-z]/i.test(name) && Boolean(new Intl.DateTimeFormat("en", { timeZone: name }));
  } catch {
    return false;
  }
}
