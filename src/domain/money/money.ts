import { conflict } from "../errors/errors";
import { minorUnits } from "./currencies";

/** The largest amount of one expense, in minor units. Sums stay exact as JSON numbers far beyond it. */
export const MAX_AMOUNT = 9_999_999_999_999;

/** Inserts a decimal point `places` digits from the end. */
export function withPoint(digits: string, places: number): string {
  if (places <= 0) return digits + "0".repeat(-places);
  const padded = digits.padStart(places + 1, "0");
  return `${padded.slice(0, -places)}.${padded.slice(-places)}`;
}

export const withoutEndZeros = (decimal: string) => (decimal.includes(".") ? decimal.replace(/\.?0*$/, "") : decimal);

/** Formats 1845 USD as "18.45", as used in files and in the API's `amount`. */
export const toDecimal = (minor: number, currency: string) =>
  (minor < 0 ? "-" : "") + withPoint(String(Math.abs(minor)), minorUnits(currency));

/** Making a format takes far longer than using it. The limit is there because a request can name any locale. */
const formats = new Map<string, Intl.NumberFormat>();
const MAX_FORMATS = 100;

/** Formats 123456 USD as "1,234.56", or the locale's equivalent. */
export function formatAmount(minor: number, currency: string, locale = "en"): string {
  const places = minorUnits(currency);
  const key = `${locale} ${places}`;
  const format =
    formats.get(key) ?? new Intl.NumberFormat(locale, { minimumFractionDigits: places, numberingSystem: "latn" });
  if (formats.size < MAX_FORMATS) formats.set(key, format);
  // Given a string, Intl formats the exact decimal.
  return format.format(toDecimal(minor, currency) as `${number}`);
}

export const formatMoney = (minor: number, currency: string, locale = "en") =>
  `${formatAmount(minor, currency, locale)} ${currency}`;

export type DecimalMark = "." | ",";

export const decimalMarkOf = (locale: string): DecimalMark => (formatAmount(150, "USD", locale) === "1,50" ? "," : ".");

/** Converts a 64-bit integer from the database to a number. Throws rather than lose precision. */
export function exactNumber(value: bigint | number): number {
  const number = Number(value);
  if (!Number.isSafeInteger(number))
    throw conflict(
      "amount_too_large",
      "These amounts add up to a sum that is too large to be given exactly. Reject those that are wrong.",
    );
  return number;
}
