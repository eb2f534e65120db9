import { currenciesOfSign, minorUnits } from "./currencies";
import { MAX_AMOUNT, formatMoney, type DecimalMark } from "./money";
import { accept, refuse, type Parsed } from "../errors/parsed";
import { counted, toAsciiForms } from "../text/text";

const NOT_AN_AMOUNT = "This is not an amount. Write it like 18.45.";
const NOT_ABOVE_ZERO = "The amount must be above zero.";

const THOUSANDS = /^[1-9]\d{0,2}([.,' ])\d{3}(\1\d{3})*$/;
const LAKHS = /^[1-9]\d?(,\d{2})+,\d{3}$/;

/**
 * Parses an amount entered by a person into minor units.
 * Ambiguous input is rejected, unless `decimalMark` says which separator this person uses.
 */
export function parseAmount(typed: string, currency: string, decimalMark?: DecimalMark): Parsed<number> {
  const amount = parseAmountOrZero(typed, currency, decimalMark);
  return amount.ok && amount.value === 0 ? refuse(NOT_ABOVE_ZERO) : amount;
}

/** Like `parseAmount`, but allows zero, as for a tax or a deduction. */
export function parseAmountOrZero(typed: string, currency: string, decimalMark?: DecimalMark): Parsed<number> {
  const text = toAsciiForms(typed)
    .replace(/[’‘`´ʼ]/g, "'")
    .replace(/٫/g, ".")
    .replace(/٬/g, ",")
    .replace(/(?<=\d)([.,:][-–—]{1,2}|\/-)(?!\d)/, ""); // "12,-" is twelve and no cents
  if (text === "") return refuse("Give the amount.");
  if (text.length > 60) return refuse(NOT_AN_AMOUNT);
  if (/^\D*[-−–]|\d ?[-−–]\D*$|^\(.*\)$/.test(text)) return refuse(NOT_ABOVE_ZERO);

  // A dot after letters ends an abbreviation ("Rs.50"); after a symbol it starts the cents ("$.50").
  const [, before, number, after] = /^((?:\p{L}\.|[^\d.,])*)([\d.,' ]*\d[.,]?)(\D*)$/u.exec(text) ?? [];
  if (number === undefined) return refuse(NOT_AN_AMOUNT);
  for (const sign of [before?.trim().replace(/^\+/, ""), after?.trim()]) {
    if (!sign || fits(sign, currency)) continue;
    if (currenciesOfSign(sign).length === 0) return refuse(NOT_AN_AMOUNT);
    return refuse(`The amount says ${sign}, but the currency is ${currency}.`);
  }
  // "Rs.50" is fifty, but "USD.50" is ambiguous: it could be 0.50.
  if (before?.endsWith(".") && /^[A-Z]{3}\.$/i.test(before) && /^\d{1,2}$/.test(number)) return refuse(NOT_AN_AMOUNT);

  const parts = splitAtDecimalMark(number.trim(), minorUnits(currency), decimalMark);
  return parts.ok ? toMinorUnits(...parts.value, currency) : parts;
}

/**
 * Converts a plain decimal such as "18.45" to minor units.
 * Returns null unless it is a valid positive amount in the currency.
 */
export function fromDecimal(decimal: string, currency: string): number | null {
  const amount = parseAmount(decimal, currency, ".");
  return amount.ok ? amount.value : null;
}

/** Whether a sign such as "$", "usd" or "USD $" can mean the currency. */
function fits(sign: string, currency: string): boolean {
  const rest = sign.replace(new RegExp(currency, "i"), "").trim();
  return rest === "" || currenciesOfSign(rest).includes(currency);
}

function splitAtDecimalMark(number: string, places: number, decimalMark?: DecimalMark): Parsed<[string, string]> {
  const [, lead, mark, tail] = /^([1-9]\d{0,2})([.,])(\d{3})$/.exec(number) ?? [];
  if (lead && tail) {
    // A single separator before three digits is ambiguous: it may mark thousands or decimals.
    if (decimalMark) return accept(mark === decimalMark ? [lead, tail] : [lead + tail, ""]);
    if (mark === "," && places < 3) return accept([lead + tail, ""]);
    if (mark === "." && places === 3) return accept([lead, tail]);
    return refuse(`${number} could mean ${lead}${tail} or ${lead}.${tail}. Write it without a thousands separator.`);
  }
  if (isWhole(number)) return accept([number.replace(/\D/g, ""), ""]);

  const [, whole = "", last = "", fraction] = /^(.*)([.,])(\d*)$/.exec(number) ?? [];
  if (fraction === undefined || whole.includes(last) || !isWhole(whole)) {
    return refuse(`The digits of ${number} are grouped in no known way. Write it like 1234.56.`);
  }
  return accept([whole.replace(/\D/g, ""), fraction]);
}

const isWhole = (number: string) => /^\d*$/.test(number) || THOUSANDS.test(number) || LAKHS.test(number);

function toMinorUnits(whole: string, fraction: string, currency: string): Parsed<number> {
  const places = minorUnits(currency);
  if (/[1-9]/.test(fraction.slice(places))) {
    return refuse(`${currency} has ${places === 0 ? "no decimals" : `only ${counted(places, "decimal")}`}.`);
  }
  const minor = BigInt(whole + fraction.slice(0, places).padEnd(places, "0"));
  if (minor > MAX_AMOUNT) return refuse(`The amount can be at most ${formatMoney(MAX_AMOUNT, currency)}.`);
  return accept(Number(minor));
}
