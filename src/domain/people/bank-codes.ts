import { countrySpecs } from "ibantools";

const countryOf = (iban: string) => countrySpecs[iban.slice(0, 2)];

/**
 * ISO 13616 checksum: letters count as 10 to 35, and the rearranged number modulo 97 must be 1.
 * The library's validator adds national rules, and an outdated one would reject a real account.
 */
export function isIban(code: string): boolean {
  if (!/^[A-Z]{2}\d{2}[A-Z\d]{11,30}$/.test(code) || countryOf(code)?.chars !== code.length) return false;
  const digits = (code.slice(4) + code.slice(0, 4)).replace(/[A-Z]/g, (letter) => String(parseInt(letter, 36)));
  return BigInt(digits) % 97n === 1n;
}

export const isBic = (code: string) => /^[A-Z\d]{4}[A-Z]{2}[A-Z\d]{2}([A-Z\d]{3})?$/.test(code);

/** An ABA routing number: nine digits whose sum, weighted 3, 7, 1, ends in zero. */
export function isRoutingNumber(code: string): boolean {
  if (!/^\d{9}$/.test(code) || Number(code) === 0) return false;
  return [...code].reduce((sum, digit, place) => sum + Number(digit) * Number("371"[place % 3]), 0) % 10 === 0;
}

/** Members since 2024 and 2025, which the library does not list. */
const NEW_IN_SEPA = ["AL", "MD", "ME", "MK", "RS"];

export const isInSepa = (iban: string) => countryOf(iban)?.SEPA === true || NEW_IN_SEPA.includes(iban.slice(0, 2));

const EEA = "AT BE BG CY CZ DE DK EE ES FI FR GR HR HU IE IS IT LI LT LU LV MT NL NO PL PT RO SE SI SK".split(" ");

export const isInEea = (iban: string) => EEA.includes(iban.slice(0, 2));
