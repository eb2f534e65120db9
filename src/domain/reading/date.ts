import { addDays, fullYear, toDay } from "../dates/calendar";
import { monthByName } from "../dates/month-names";
import { fold } from "../text/text";
import type { DateOrder } from "./countries";
import type { Fragment, Row } from "./rows";

/** The interpretations of one printed date, by date order. */
type Meanings = Partial<Record<DateOrder, string | null>>;

interface Mention {
  meanings: Meanings;
  isDotted: boolean;
  weight: number;
  fragment: Fragment;
}

export interface FoundDate {
  day: string;
  fragment: Fragment;
  isSure: boolean;
}

const FIRST_YEAR = 2000;
const REIWA_START = 2018;
const RECENT_DAYS = 60;

// OCR often drops the space before the time.
const END = String.raw`(?=\d\d?:\d\d|(?!\d|[.,]\d\d(?!\d)))`;
const YEAR = String.raw`(20\d\d|\d\d)${END}`;
const NUMERIC = new RegExp(
  String.raw`(?<!\d|(?<!\d{4})\d[./-]|\d\.|(?<!\d)20\d\d[/-])(\d\d?) ?([./-]) ?(\d\d?) ?([./-]) ?${YEAR}(?![/-]\d{3}|\.\d{4})`,
  "g",
);
const YEAR_FIRST = new RegExp(String.raw`(?<!\d)(20\d\d) ?[./年년-] ?(\d\d?) ?[./月월-] ?(\d\d?)${END}`, "g");
const DAY_NAME = new RegExp(
  String.raw`(?<!\d)(\d\d?)(?:st|nd|rd|th|er)?(?: de |[ ./-]*)([a-z]{3,10})(?: de |[ .,/'-]*)${YEAR}(?!:|/\d+(?![\d:]))`,
  "g",
);
const NAME_DAY = new RegExp(
  String.raw`(?<![a-z])([a-z]{3,10})[ ./-]*(\d\d?)(?:st|nd|rd|th)?(?:[ .,/'-]+|(?=20\d\d))${YEAR}(?!:|/\d+(?![\d:]))`,
  "g",
);

const YEAR_NAME = /(?<!\d)(20\d\d)[ /-]([a-z]{3,10})[ /-](\d\d?)(?![\d:])/g;

const TIME = /\d:[0-5]\d/;
const DATE_LABEL =
  /\b(?:date|dated|datum|fecha|data|dato|dne|paid|issued?|tarikh|tarih|pvm)|datum\b|日期|日付|일시|تاريخ/;
/** Labels for the invoice's own date, as opposed to the other dates on it. */
const ISSUE_LABEL =
  /invoice|issue|receipt|purchase|transaction|tax point|bill(?:ing)? date|document|rechnungs?|beleg|ausstell|factu|fattura|faktura|emisi|emission|开票/;
/** A credit note refers to the invoice that it corrects. */
const ORIGINAL_INVOICE = /(?:original|against|sur|zur?|re:?) (?:la )?(?:invoice|facture|rechnung)|ursprung/;
const ORDER_DAY = /\border|commande|bestell|\bbook(?:ed|ing)|buchung|pedido|ordine|\bpaid\b/;
/** Dates with these labels are a fallback, for a receipt that has no better one. */
const DAY_OF_USE = /depart|check.?out|travel|flight|journey|abreise|reise|leistung|supply|service|salida|print/;
const ANOTHER_DAY =
  /\bdue\b|valid|expir|\bexp\b|until|before|\bthr(?:u|ough)\b|return|redeem|period|\bpay(?:able)? by|terms|deadline|renew|billing cycle|arriv|check.?in\b|deliver|\bship|next|since|birth|effective|promo(?!ter)|fallig|gultig|zahlbar|\bbis\b|liefer|anreise|echeance|jusqu|venc|hasta|scadenza|verval|uiterlijk|limite|zahlungsziel|geldig|forfall|splatnost|cargo|prelev|abbuch|previous|vorige/;

const dayOf = (year: string, month: string | number | null, day: string) =>
  toDay(fullYear(year), Number(month), Number(day));

/** Fixes common OCR errors: O for 0, 3 for J, and a thin slash that is dropped or read as 1. */
function repaired(printed: string): string {
  const text = printed
    .replace(/(?<=[\d/])o(?=[\d/])|(?<![a-z])o(?=\d[/.-])/g, "0")
    .replace(/\b0(?=ct|kt)|(?<=(?<![a-z])n)0(?=v)/g, "o")
    .replace(/\b3(?=an|u[nl])/g, "j")
    .replace(/([a-z]{3} ?\d\d?) (\d\d?:\d\d(?::\d\d)?)(?: [a-z]{2,4})? (20\d\d)/g, "$1 $3 $2")
    .replace(/[令今]和 ?(\d\d?) ?年/g, (_, year: string) => `${REIWA_START + Number(year)}年`)
    .replace(/(?<=:\d\d:\d\d)(?=\d\d[/.]\d\d[/.]\d)/g, " ")
    .replace(/(?<![\d/])([0-3]\d)(?:1?([0-3]\d)\/|\/([0-3]\d)1?)(20\d\d)(?![\d/])/g, "$1/$2$3/$4");
  // Digits without separators count as a date only in a row with a date label or a time.
  if (!DATE_LABEL.test(text) && !TIME.test(text)) return text;
  return text
    .replace(/(?<![\d/])([0-3]\d)1?([0-3]\d)1?(20[1-9]\d)(?!\d)/g, "$1/$2/$3")
    .replace(/(?<![\d#a-z])(20[1-9]\d)([01]\d)([0-3]\d)(?!\d)/g, "$1-$2-$3");
}

function* datesIn(
  printed: string,
): Generator<Omit<Mention, "weight" | "fragment"> & { index: number; isOdd?: boolean }> {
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
  for (const { 1: year = "", 2: name = "", 3: day = "", index } of text.matchAll(YEAR_NAME))
    yield only(dayOf(year, monthByName(name), day), index);
  for (const { 1: name = "", 2: day = "", 3: year = "", index } of text.matchAll(NAME_DAY))
    yield only(dayOf(year, monthByName(name), day), index);
  for (const { 1: a = "", 2: mark, 3: b = "", 4: secondMark, 5: c = "", index } of text.matchAll(NUMERIC)) {
    const ymd = a.length === 2 && c.length === 2 ? dayOf(a, b, c) : null;
    const isOdd = c.length === 2 && (mark !== secondMark || (mark !== "/" && b.length === 1));
    yield { meanings: { dmy: dayOf(c, b, a), mdy: dayOf(c, a, b), ymd }, isDotted: mark === ".", index, isOdd };
  }
}

const isLabel = (words: string) =>
  [DATE_LABEL, ISSUE_LABEL, ORDER_DAY, ANOTHER_DAY, DAY_OF_USE].some((kind) => kind.test(words));

/** Finds a date's label: before it in the same row or, as in an invoice's header, above it. */
function findLabel(
  rows: Row[],
  place: number,
  index: number,
): { words: string; isBeside: boolean; fragment?: Fragment } {
  const { fragments = [], plain = "" } = rows[place] ?? {};
  let start = 0;
  const fragment = fragments.find(({ text }) => (start += fold(text).length + 1) > index) ?? fragments.at(-1);
  const ownStart = start - fold(fragment?.text ?? "").length - 1;
  // Text before an earlier date in the row is that date's label.
  const sinceLastDate = (from: number) =>
    plain.slice(Math.max(0, from, index - 36), index).replace(/^.*(?:\d[./-]\d+[./-]\d+|20\d\d) /, "");
  const beside = [
    sinceLastDate(ownStart),
    sinceLastDate(0),
    plain.slice(Math.max(0, ownStart), index).replace(/^.*\d{4}\b(?<=[./-]\d{4})/, ""),
  ].find(isLabel);
  if (beside !== undefined || !fragment) return { words: beside ?? "", isBeside: true, fragment };
  const above = rows
    .slice(Math.max(0, place - 2), place)
    .filter(({ middle }) => Math.abs(fragment.middle - middle) < 3 * fragment.height)
    .flatMap((row) => row.fragments)
    .findLast(({ left, right }) => left < fragment.right && right > fragment.left);
  const words = fold(above?.text ?? "");
  return {
    words: [...datesIn(words)].length > 0 || /[a-z]{3}/.test(sinceLastDate(ownStart)) ? "" : words,
    isBeside: false,
    fragment,
  };
}

function mentionsIn(rows: Row[], latest: string): Mention[] {
  const plausible = (day: string | null | undefined) => (day && day >= `${FIRST_YEAR}` && day <= latest ? day : null);
  return rows.flatMap(({ plain }, place) =>
    [...datesIn(plain)].flatMap(({ meanings: all, isDotted, index, isOdd }) => {
      const meanings = { dmy: plausible(all.dmy), mdy: plausible(all.mdy), ymd: plausible(all.ymd) };
      const { words, isBeside, fragment } = findLabel(rows, place, index);
      if (!fragment || (!meanings.dmy && !meanings.mdy && !meanings.ymd)) return [];
      // On a till receipt, a date with a time is the sale's.
      // On an invoice, it is more likely a flight's or a check-in's.
      const timed = TIME.test(plain) ? (fragment.confidence === 1 ? 0.3 : 2) : 0;
      // A date in a table of charges belongs to one charge, not to the whole bill.
      const isEntry =
        fragment.confidence === 1 && index === 0 && !ISSUE_LABEL.test(words) && /\d[.,]\d\d(?![\d./])/.test(plain);
      if (isEntry) return { meanings, isDotted, fragment, weight: 1.1 + place / rows.length / 4 };
      const ordered = fragment.confidence === 1 && ORDER_DAY.test(words) && !DATE_LABEL.test(words) ? 1.5 : 0;
      const weight =
        2 +
        ordered +
        Number(DATE_LABEL.test(words)) * 2 +
        Number(ISSUE_LABEL.test(words) && !ordered) * 2.5 +
        timed -
        (isOdd ? 2.5 : 0) -
        place / rows.length / 2;
      if (ORIGINAL_INVOICE.test(plain.slice(0, index))) return { meanings, isDotted, fragment, weight: 0.3 };
      const counts = isBeside || timed < 2;
      const isOwn =
        ISSUE_LABEL.test(words) && DATE_LABEL.test(words) && !/due|fallig|period|previous|vorige/.test(words);
      if (counts && !isOwn && ANOTHER_DAY.test(words)) return { meanings, isDotted, fragment, weight: weight / 10 };
      return {
        meanings,
        isDotted,
        fragment,
        weight: counts && !isOwn && DAY_OF_USE.test(words) ? 1.7 + timed : weight,
      };
    }),
  );
}

/** Infers the date order from the receipt's unambiguous dates, if they agree. */
function shownOrder(mentions: Mention[]): DateOrder | undefined {
  const orders = mentions.flatMap(({ meanings: { dmy, mdy }, weight, fragment }) =>
    (weight >= 1 || fragment.confidence === 1) && !dmy !== !mdy ? ([dmy ? "dmy" : "mdy"] as const) : [],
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
  // The country is unknown, so use recency: receipts are submitted soon after their date, and never before it.
  const past = yearLast.filter((day) => day <= addDays(today, 1));
  const fitting = past.length === 1 ? past : past.filter((day) => day >= addDays(today, -RECENT_DAYS));
  return fitting.length === 1 ? (fitting[0] ?? null) : null;
}

export const namesDay = (rows: Row[], day: string) =>
  rows.some(({ plain }) => [...datesIn(plain)].some(({ meanings }) => Object.values(meanings).includes(day)));

/** Returns the purchase date, or null if there is none or it is ambiguous. */
export function findDate(rows: Row[], countryOrder: DateOrder | null, today: string): FoundDate | null {
  const mentions = mentionsIn(rows, addDays(today, 366));
  const order = (countryOrder === "ymd" ? null : shownOrder(mentions)) ?? countryOrder;
  const certain = mentions.flatMap(({ meanings: { dmy, mdy, ymd } }) =>
    dmy && dmy === mdy && dmy === ymd ? [dmy] : [],
  );
  const days = new Map<string | null, Mention & { score: number }>();
  for (const mention of mentions.toSorted((a, b) => b.weight - a.weight)) {
    const day = meaningOf(mention, order, today, certain);
    const earlier = days.get(day);
    // Cap the bonus for repeats: a hotel bill's rows repeat a date that is not the bill's own.
    if (earlier)
      earlier.score = Math.min(earlier.score + mention.weight / 4, earlier.weight * (earlier.weight > 1.5 ? 1.4 : 1));
    else days.set(day, { ...mention, score: mention.weight });
  }
  const [[day, best] = [], [, next] = []] = [...days].sort(([, a], [, b]) => b.score - a.score);
  if (!day || !best || best.score < 1) return null;
  const { dmy, mdy } = best.meanings;
  const isGuessed = Boolean(dmy && mdy && dmy !== mdy) && !order && !best.isDotted;
  const isSure = !isGuessed && best.fragment.confidence > 0.9 && best.score - (next?.score ?? 0) >= 1;
  return { day, fragment: best.fragment, isSure };
}
