import { addDays, fullYear, toDay } from "../dates/calendar";
import { monthByName } from "../dates/month-names";
import type { DateOrder } from "./countries";
import type { Row } from "./rows";

/** One printed date, with each day that it can mean. */
type Meanings = Partial<Record<DateOrder, string | null>>;

interface Mention {
  meanings: Meanings;
  isDotted: boolean;
  weight: number;
}

const FIRST_YEAR = 2000;
const RECENT_DAYS = 60;

// Recognition often loses the space before the time.
const END = String.raw`(?=\d\d?:\d\d|(?!\d|[.,]\d\d(?!\d)))`;
const YEAR = String.raw`(20\d\d|\d\d)${END}`;
const NUMERIC = new RegExp(String.raw`(?<!\d[./-]?)(\d\d?) ?([./-]) ?(\d\d?) ?([./-]) ?${YEAR}(?![/-]\d{3})`, "g");
const YEAR_FIRST = new RegExp(String.raw`(?<!\d)(20\d\d) ?[./年-] ?(\d\d?) ?[./月-] ?(\d\d?)${END}`, "g");
const DAY_NAME = new RegExp(
  String.raw`(?<!\d)(\d\d?)(?:st|nd|rd|th|er)?(?: de |[ ./-]*)([a-z]{3,10})(?: de |[ .,/'-]*)${YEAR}(?!:|/\d+(?![\d:]))`,
  "g",
);
const NAME_DAY = new RegExp(
  String.raw`(?<![a-z])([a-z]{3,10})[ ./-]*(\d\d?)(?:st|nd|rd|th)?(?:[ .,/'-]+|(?=20\d\d))${YEAR}(?!:|/\d+(?![\d:]))`,
  "g",
);

const TIME = /\d:[0-5]\d/;
const NAMED = /\b(?:date|dated|datum|fecha|data|dato|dne|paid|issued?|tarikh|tarih|pvm)|datum\b|日期/;
const ANOTHER_DAY =
  /\bdue\b|valid|expir|\bexp\b|until|before|\bthr(?:u|ough)\b|return|redeem|period|arriv|check.?in\b|deliver|\bship|next|since|birth|effective|promo(?!ter)|fallig|gultig|zahlbar|\bbis\b|liefer|anreise|echeance|jusqu|venc|hasta|scadenza|verval|geldig|forfall|splatnost/;

const dayOf = (year: string, month: string | number | null, day: string) =>
  toDay(fullYear(year), Number(month), Number(day));

/** Mends what recognition often gets wrong: O and 0, J and 3, and a thin slash that is lost or taken for a 1. */
function repaired(printed: string): string {
  const text = printed
    .replace(/(?<=[\d/])o(?=[\d/])|(?<![a-z])o(?=\d[/.-])/g, "0")
    .replace(/\b0(?=ct|kt)|(?<=\bn)0(?=v)/g, "o")
    .replace(/\b3(?=an|u[nl])/g, "j")
    .replace(/(?<![\d/])([0-3]\d)(?:1?([0-3]\d)\/|\/([0-3]\d)1?)(20\d\d)(?![\d/])/g, "$1/$2$3/$4");
  // Bare digits are a date only where they are called one.
  if (!NAMED.test(text) && !TIME.test(text)) return text;
  return text
    .replace(/(?<![\d/])([0-3]\d)1?([0-3]\d)1?(20[1-9]\d)(?!\d)/g, "$1/$2/$3")
    .replace(/(?<![\d#a-z])(20[1-9]\d)([01]\d)([0-3]\d)(?!\d)/g, "$1-$2-$3");
}

function* datesIn(printed: string): Generator<Omit<Mention, "weight"> & { index: number; isOdd?: boolean }> {
  const text = repaired(printed);
  const only = (day: string | null, index: number) => ({
    meanings: { dmy: day, mdy: day, ymd: day },
    isDotted: false,
    index,
  });
  for (const { 1: year = "", 2: month = "", 3: day = "", index } of text.matchAll(YEAR_FIRST))
    yield only(dayOf(year, month, day), index);
  for (const { 1: day = "", 2: name = "", 3: year = "", index } of text.matchAll(DAY_NAME))
    yield only(dayOf(year, monthByName(name), day), index);
  for (const { 1: name = "", 2: day = "", 3: year = "", index } of text.matchAll(NAME_DAY))
    yield only(dayOf(year, monthByName(name), day), index);
  for (const { 1: a = "", 2: mark, 3: b = "", 4: secondMark, 5: c = "", index } of text.matchAll(NUMERIC)) {
    const ymd = a.length === 2 && c.length === 2 ? dayOf(a, b, c) : null;
    const isOdd = c.length === 2 && (mark !== secondMark || (mark !== "/" && b.length === 1));
    yield { meanings: { dmy: dayOf(c, b, a), mdy: dayOf(c, a, b), ymd }, isDotted: mark === ".", index, isOdd };
  }
}

function mentionsIn(rows: Row[], latest: string): Mention[] {
  const plausible = (day: string | null | undefined) => (day && day >= `${FIRST_YEAR}` && day <= latest ? day : null);
  return rows.flatMap(({ plain }, place) =>
    [...datesIn(plain)].flatMap(({ meanings: all, isDotted, index, isOdd }) => {
      const meanings = { dmy: plausible(all.dmy), mdy: plausible(all.mdy), ymd: plausible(all.ymd) };
      if (!meanings.dmy && !meanings.mdy && !meanings.ymd) return [];
      const isOwnLabel = /[a-z]{3}/.test(plain.slice(0, index));
      const words = isOwnLabel ? plain.slice(Math.max(0, index - 30), index) : (rows[place - 1]?.plain ?? "");
      const weight =
        2 + Number(NAMED.test(words)) * 2 + Number(TIME.test(plain)) * 2 - (isOdd ? 2.5 : 0) - place / rows.length / 2;
      const isAnother = ANOTHER_DAY.test(words) && (isOwnLabel || !TIME.test(plain));
      return { meanings, isDotted, weight: isAnother ? weight / 10 : weight };
    }),
  );
}

/** The order that the receipt's own dates show, where one of them can be read in one way only. */
function shownOrder(mentions: Mention[]): DateOrder | undefined {
  const orders = mentions.flatMap(({ meanings: { dmy, mdy }, weight }) =>
    weight >= 1 && !dmy !== !mdy ? ([dmy ? "dmy" : "mdy"] as const) : [],
  );
  return new Set(orders).size === 1 ? orders[0] : undefined;
}

function meaningOf(
  { meanings, isDotted }: Mention,
  order: DateOrder | null,
  today: string,
  certain: string[],
): string | null {
  const all = [...new Set(Object.values(meanings).filter((day) => typeof day === "string"))];
  const repeated = all.find((day) => certain.includes(day));
  if (repeated) return repeated;
  const usual = meanings[order ?? "dmy"];
  if (usual && (order || isDotted)) return usual;
  const yearLast = [...new Set([meanings.dmy, meanings.mdy].filter((day) => typeof day === "string"))];
  if (yearLast.length <= 1) return yearLast[0] ?? meanings.ymd ?? null;
  if (order === "ymd") return meanings.dmy ?? null;
  // Nothing says where it is from. Receipts are handed in soon, and never before their day.
  const past = yearLast.filter((day) => day <= addDays(today, 1));
  const fitting = past.length === 1 ? past : past.filter((day) => day >= addDays(today, -RECENT_DAYS));
  return fitting.length === 1 ? (fitting[0] ?? null) : null;
}

/** The day of the purchase, or null where there is none or its order cannot be told. */
export function findDate(rows: Row[], countryOrder: DateOrder | null, today: string): string | null {
  const mentions = mentionsIn(rows, addDays(today, 366));
  const order = (countryOrder === "ymd" ? null : shownOrder(mentions)) ?? countryOrder;
  const certain = mentions.flatMap(({ meanings: { dmy, mdy, ymd } }) =>
    dmy && dmy === mdy && dmy === ymd ? [dmy] : [],
  );
  const scores = new Map<string | null, number>();
  for (const mention of mentions.toSorted((a, b) => b.weight - a.weight)) {
    const day = meaningOf(mention, order, today, certain);
    const earlier = scores.get(day);
    scores.set(day, earlier === undefined ? mention.weight : earlier + mention.weight / 4);
  }
  const [day = null, score = 0] = [...scores].sort(([, a], [, b]) => b - a)[0] ?? [];
  return score >= 1 ? day : null;
}
