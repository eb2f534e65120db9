import { currenciesOfSign } from "../money/currencies";
import type { Fragment, Row } from "./rows";

/** Amounts are compared in thousandths, which hold the minor unit of every currency. */
const UNIT = 1000;

export interface PrintedAmount {
  value: number;
  isNegative: boolean;
  /** The minus touches the number or its symbol, so it is not a dash between a label and its amount. */
  hasMinus: boolean;
  /** It is formatted like a price, with decimals or a currency symbol. Any other number may be a count or a code. */
  isPrice: boolean;
  /** The separator before its two decimals. Without decimals, `groupMark` is the one before its last three digits. */
  decimalMark?: string;
  groupMark?: string;
  /** The currencies that the adjacent symbol or code can stand for. */
  currencies: string[];
  fragment: Fragment;
}

// Skips numbers that are part of a date, a time, a code or a percentage.
const NUMBER =
  /(?<![\d/]|\d[.,:'’-])(\d{1,3}(?: \d{3})+(?=,\d\d|(?![\d.,]))|\d{1,3}(?:[.,'’]\d{2,3})*[.,'’]\d{3}(?!\d)|\d{1,9}|(?<![\p{L}.,])(?=\.\d\d))(?:(?: ?[.,] ?(?=\d\d(?!\d))|[.,])(\d{1,3}|--?|–))?(?![\d/]|[.,:]\d|-\d| ?%)/gu;
const SIGN_BEFORE = /(?:\p{L}{0,3}\p{Sc}|(?<!\p{L})\p{L}{2,4}\.?)(?=[ :)]*-? ?$)/u;
const SIGN_AFTER = /^ ?(\p{Sc}|[円元원]|\p{L}{2,5}(?!\p{L}))/u;

/** Fixes common OCR errors: it confuses 0 with O and 1 with l, and the model often misreads the euro sign. */
const repaired = (text: string) =>
  text
    .replace(/(?<=\d[.,]?)[Oo](?=[\dOo.,]|$| )|(?<![A-Za-z])[Oo](?=[.,][\dOo]{2})/g, "0")
    .replace(/(?<=\d[.,]0)[Oo]/g, "0")
    .replace(/(?<=\d[.,])[lI](?=\d)|(?<=\d[.,]\d)[lI](?![A-Za-z])/g, "1")
    .replace(/(?<![A-Za-z])B(?=\d+[.,]\d\d)/g, "8")
    .replace(/(?<![A-Za-z])S(?=\d+\.\d\d)/g, "$")
    .replace(/(?<=(?<![\d.,])\d{1,3}[.,]) (?=\d{3}(?![\d.,]))/g, "")
    .replace(/[−–](?=\p{Sc}?\d)/gu, "-")
    .replace(/(?<![A-Za-z])f(?=\d+\.\d\d)/g, "£")
    .replace(/[ε∈єЄ]/g, "€");

/** Many currency codes ("ALL", "TOP", "CUP", "PEN") and short symbols are also ordinary words. */
const WORDS = /^(all|top|cup|pen|try|mad|sos|bob|gel|mop|ron|bam|amd|std|srd|sr|qr|fr|dh|din|ft|kn|bd|jd|kd|tl)$/i;

const currenciesOfToken = (sign = "") => (WORDS.test(sign) ? [] : currenciesOfSign(sign));

function valueOf(whole: string, fraction: string | undefined, places: number): number {
  const digits = Number(whole.replace(/\D/g, ""));
  if (fraction !== undefined) return digits * UNIT + Number(fraction.replace(/\D/g, "").padEnd(3, "0"));
  return places === 3 && /[.,]\d{3}$/.test(whole) ? digits : digits * UNIT;
}

/** The numbers of a row that may be money, from left to right. `places` is the currency's number of decimals. */
export function amountsIn(row: Row, places: number): PrintedAmount[] {
  const texts = row.fragments.map(({ text }) => repaired(text));
  return row.fragments.flatMap((fragment, place) => {
    const text = texts[place] ?? "";
    return [...text.matchAll(NUMBER)].flatMap(({ 0: all, 1: whole = "", 2: fraction, index }) => {
      if (all === "" || whole.replace(/\D/g, "").length > 10) return [];
      const before = `${texts[place - 1] ?? ""} ${text.slice(0, index)}`.slice(-12);
      const after = `${text.slice(index + all.length)} ${texts[place + 1] ?? ""}`;
      const currencies = [
        currenciesOfToken(SIGN_BEFORE.exec(before)?.[0]),
        currenciesOfToken(SIGN_AFTER.exec(after)?.[1]),
      ]
        .filter((codes) => codes.length > 0)
        .sort((a, b) => a.length - b.length)[0];
      const hasDecimals = fraction !== undefined && (fraction.length === 2 || /\D/.test(fraction));
      const isGrouped = fraction === undefined && /[.,]\d{3}$/.test(whole);
      return {
        value: valueOf(whole, fraction, places),
        isNegative: /(?<!-)- ?\p{Sc}?$/u.test(before) || /^-(?!-)/.test(after),
        hasMinus: /(?<![-\d])-(?:\p{Sc} ?|[A-Z]{3} ?)?$/u.test(before) || /^-(?![-\w])/.test(after),
        isPrice: hasDecimals || currencies !== undefined || (places !== 2 && isGrouped),
        decimalMark: /([.,]) ?\d\d$/.exec(all)?.[1],
        groupMark: isGrouped ? whole.at(-4) : undefined,
        currencies: currencies ?? [],
        fragment,
      };
    });
  });
}

/** Formats 18450 thousandths as "18.45". Returns null if the value needs more than `places` decimals. */
export function toPlainDecimal(value: number, places: number): string | null {
  const fraction = String(value % UNIT).padStart(3, "0");
  if (Number(fraction.slice(places)) > 0) return null;
  return `${Math.floor(value / UNIT)}${places > 0 ? "." : ""}${fraction.slice(0, places)}`;
}

/** Every number of a text that may be money, as a plain decimal. */
export const numbersIn = (text: string, places: number): string[] =>
  [...repaired(text).matchAll(NUMBER)].flatMap(
    ([, whole = "", fraction]) => toPlainDecimal(valueOf(whole, fraction, places), places) ?? [],
  );
