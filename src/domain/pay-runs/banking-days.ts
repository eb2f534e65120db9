import { addDays, partsOf } from "../dates/calendar";

const SUNDAY = 0;
const MONDAY = 1;
const THURSDAY = 4;
const SATURDAY = 6;

const weekdayOf = (day: string) => new Date(day).getUTCDay();

/** The Gregorian rule: the Sunday after the full moon that the year's epact gives. */
function easterOf(year: number): string {
  const golden = (year % 19) + 1;
  const century = Math.floor(year / 100) + 1;
  const correction = Math.floor((8 * century + 5) / 25) - 5 - (Math.floor((3 * century) / 4) - 12);
  const plain = (((11 * golden + 20 + correction) % 30) + 30) % 30;
  const epact = plain === 24 || (plain === 25 && golden > 11) ? plain + 1 : plain;
  const fullMoon = addDays(`${year}-03-01`, (epact > 23 ? 74 : 44) - epact - 1);
  return addDays(fullMoon, 7 - weekdayOf(fullMoon));
}

/** TARGET settles euro payments. */
function isTargetHoliday(day: string): boolean {
  const easter = easterOf(partsOf(day)[0]);
  return (
    ["01-01", "05-01", "12-25", "12-26"].includes(day.slice(5)) ||
    [addDays(easter, -2), addDays(easter, 1)].includes(day)
  );
}

const FED_DATES = ["01-01", "06-19", "07-04", "11-11", "12-25"];
/** Floating holidays as [month, weekday, earliest date]: the third Monday is the first one on or after the 15th. */
const FED_WEEKDAYS = [
  [1, MONDAY, 15],
  [2, MONDAY, 15],
  [5, MONDAY, 25],
  [9, MONDAY, 1],
  [10, MONDAY, 8],
  [11, THURSDAY, 22],
] as const;

/** The Federal Reserve closes on the Monday after a Sunday's holiday, but not on the Friday before a Saturday's. */
function isFedHoliday(day: string): boolean {
  const [, month, date] = partsOf(day);
  const weekday = weekdayOf(day);
  return (
    [day, ...(weekday === MONDAY ? [addDays(day, -1)] : [])].some((one) => FED_DATES.includes(one.slice(5))) ||
    FED_WEEKDAYS.some(([inMonth, on, from]) => month === inMonth && weekday === on && date >= from && date < from + 7)
  );
}

export const isBankingDay = (day: string, currency: string) =>
  ![SATURDAY, SUNDAY].includes(weekdayOf(day)) &&
  !(currency === "EUR" && isTargetHoliday(day)) &&
  !(currency === "USD" && isFedHoliday(day));

function nextBankingDay(day: string, currency: string): string {
  const next = addDays(day, 1);
  return isBankingDay(next, currency) ? next : nextBankingDay(next, currency);
}

/** Returns the first banking day after the run was created or, if that has passed, the first one after today. */
export function paymentDay(madeOn: string, today: string, currency: string): string {
  const first = nextBankingDay(madeOn, currency);
  return first >= today ? first : nextBankingDay(today, currency);
}
