// Parses a statement's dates. A single date can be ambiguous, so the order is inferred from all dates in the file.
import { addDays, formatDay } from "../dates/calendar";
import { parseDate } from "../dates/typed-date";
import { accept, refuse, type Parsed } from "../errors/parsed";
import { DATE_ORDERS, dayOfSerial, meaningsOf } from "../tables/column-dates";
import type { Answers, Question } from "./statement";

type Order = NonNullable<Answers["date_order"]>;

const TIME = /[T ,]+\d\d?[:.]\d\d(?:[:.]\d\d(?:[.,]\d+)?)? ?(?:[ap]\.?m\.?)? ?(?:Z|UTC|GMT|[+-][\d:]+)?$/i;
const SHAPE =
  /^(?:\p{L}{3,9}\.?,? )?(?:\d{1,4}[-/. 年]+[\p{L}\d]{1,10}[-/., 月]+\d{1,4}[.日]?|\d\d?,? \d{2,4}|(?:19|20)\d{6})$/u;
const WORDS: Record<Order, string> = { dmy: "Day first", mdy: "Month first", ymd: "Year first" };
const DAYS_AHEAD = 31;

const withoutTime = (cell: string) => (cell.length > 10 ? cell.replace(TIME, "") : cell);

export function looksLikeDate(cell: string): boolean {
  const text = withoutTime(cell);
  return SHAPE.test(text) && (meaningsOf(text)?.some(Boolean) ?? parseDate(text).ok);
}

export function readDay(cell: string, order?: Order): Parsed<string> {
  const text = withoutTime(cell);
  const serial = dayOfSerial(text.replace(/[.,]\d+$/, ""));
  const meanings = meaningsOf(text);
  if (serial) return accept(serial);
  if (!meanings || !order) return parseDate(text);
  const day = meanings[DATE_ORDERS.indexOf(order)];
  return day ? accept(day) : refuse(`${text} is no date with the ${WORDS[order].toLowerCase()}.`);
}

/** A spreadsheet that expects the other order swaps day and month where it can, and leaves the rest as text. */
export function isHalfConverted(cells: string[]): boolean {
  const texts = [...new Set(cells.map(withoutTime))];
  const converted = texts.flatMap((text) => dayOfSerial(text) ?? (/^\d{4}-\d\d-\d\d$/.test(text) ? text : []));
  return converted.length > 0 && converted.every((day) => day.slice(8) <= "12") && texts.some(meaningsOf);
}

/** Infers the date order. If it is ambiguous, returns the user's earlier answer or a question to ask. */
export function orderOf(cells: string[], today: string, earlier?: Order): Order | Question | undefined {
  const texts = [...new Set(cells.map(withoutTime))].filter((text) => meaningsOf(text)?.some(Boolean));
  if (texts.length === 0) return undefined;
  const readings = DATE_ORDERS.map((order, place) => {
    const days = texts.flatMap((text) => meaningsOf(text)?.[place] ?? []);
    return { order, days, last: days.toSorted().at(-1) ?? "" };
  });
  const valid = readings.filter(({ days }) => days.length === texts.length);
  const past = valid.filter(({ last }) => last <= addDays(today, DAYS_AHEAD));
  const left = past.length > 0 ? past : valid;
  // Few banks put a two-digit year first.
  // Consider that order only if it has the latest end date and spans at most two years.
  const isLikely = ({ days, last }: (typeof left)[number]) =>
    left.every((other) => other.last <= last) && days.every((day) => day > addDays(last, -731));
  const [first, ...others] = left.filter((one) => one.order !== "ymd" || left.length === 1 || isLikely(one));
  // If no order fits every date, use the best one, so that the rows that do not fit are reported as errors.
  if (!first) return readings.toSorted((a, b) => b.days.length - a.days.length)[0]?.order;
  const at = texts.findIndex((_, place) => others.some(({ days }) => days[place] !== first.days[place]));
  if (at < 0) return first.order;
  const open = [first, ...others];
  return (
    open.find(({ order }) => order === earlier)?.order ?? {
      option: "date_order",
      why: `Which day is ${texts[at]}?`,
      choices: open.map(({ order, days }) => ({
        value: order,
        label: `${WORDS[order]}: ${formatDay(days[at] ?? "")}`,
      })),
    }
  );
}
