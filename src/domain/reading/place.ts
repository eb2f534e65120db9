import { currenciesOfSign, isCurrency, minorUnits } from "../money/currencies";
import { COUNTRIES, type Country, type DateOrder } from "./countries";
import type { PrintedAmount } from "./printed-amounts";

/** The candidate countries for a receipt, most likely first. */
export type Place = (Country & { score: number })[];

const STRONG = 3;
const MIN_SCORE = 2;

function unanimous<Value>(values: Value[]): Value | null {
  return new Set(values).size === 1 ? (values[0] ?? null) : null;
}

/** Scores countries by addresses, phone numbers, tax terms, language and currency symbols. */
export function findPlace(plain: string, amounts: PrintedAmount[]): Place {
  const signs = [...new Map(amounts.map(({ currencies }) => [currencies.join(), currencies])).values()];
  const scored = Object.values(COUNTRIES).map((country) => {
    const found = (clues: RegExp[]) => clues.filter((clue) => clue.test(plain)).length;
    const bySign = signs
      .filter((codes) => codes.includes(country.currency))
      .map((codes) => (codes.length > 1 ? 1 : STRONG));
    return { ...country, score: STRONG * found(country.strong) + found(country.weak) + Math.max(0, ...bySign) };
  });
  return scored.filter(({ score }) => score >= MIN_SCORE).sort((a, b) => b.score - a.score);
}

const likeliest = (place: Place) => place.filter(({ score }) => score === place[0]?.score);

/** Returns the date order of the receipt's country or, failing that, of the countries that use its currency. */
export const dateOrderOf = (place: Place, currency: Currency): DateOrder | null =>
  unanimous(likeliest(place).map(({ order }) => order)) ??
  unanimous(
    Object.values(COUNTRIES).flatMap((one) => (currency.isSure && one.currency === currency.code ? [one.order] : [])),
  );

export interface Currency {
  code: string | null;
  isSure: boolean;
  /** Every currency that is consistent with the receipt. Empty if the receipt does not indicate one. */
  possible: string[];
}

const STATED =
  /(?:currency|währung|devise|moneda|valuta|(?:amounts?|prices?|total|betrag|beträge) in|(?:amount|total|price|betrag) ?\()[ :(]{0,3}([a-z]{3}\b|[€£₹₩])/gi;

/** Returns the currency that a heading or a note declares for all amounts. */
const statedIn = (text: string) =>
  unanimous(
    [...text.matchAll(STATED)].flatMap(([, sign = ""]) =>
      isCurrency(sign) ? sign : sign.length === 1 ? currenciesOfSign(sign).slice(0, 1) : [],
    ),
  );

/**
 * Prefers the symbol beside the total, then symbols elsewhere. The country resolves a "$" or "kr", or a missing symbol.
 */
export function findCurrency(
  place: Place,
  total: PrintedAmount | undefined,
  amounts: PrintedAmount[],
  text: string,
): Currency {
  const sure = (code: string) => ({ code, isSure: true, possible: [code] });
  const local = unanimous(likeliest(place).map(({ currency }) => currency));
  const leadOf = (some: Place, code: string) =>
    (some[0]?.score ?? 0) - (some.find((one) => one.currency !== code)?.score ?? 0);
  const same = amounts.filter(({ value }) => value === total?.value);
  const signed = [total, ...same].flatMap((amount) => (amount?.currencies.length ? [amount.currencies] : []));
  // Away from the total, a single foreign amount is probably a conversion for tourists.
  const all = amounts.map(({ currencies }) => currencies).filter((codes) => codes.length > 0);
  const usual = all.find(
    (codes) => all.filter((other) => other[0] === codes[0]).length > Math.max(local ? 1 : 0, all.length / 2),
  );
  const stated = statedIn(text);
  const codes = signed[0] ?? (stated ? [stated] : usual);
  const [first] = codes ?? [];
  if (!codes || !first) {
    const isSure = local !== null && leadOf(place, local) > STRONG;
    // Large prices without decimals confirm yen or won as well as a symbol would.
    return isSure && minorUnits(local) === 0 ? sure(local) : { code: local, isSure, possible: [] };
  }

  const isTypeset = amounts.every(({ fragment }) => fragment.confidence === 1);
  // OCR confuses currency symbols, and some tills print "$" for any currency.
  const isDoubted = !isTypeset && local !== null && !codes.includes(local) && leadOf(place, local) >= STRONG;
  if (codes.length === 1) return isDoubted ? { code: first, isSure: false, possible: [first, local] } : sure(first);
  if (isDoubted) return { code: local, isSure: false, possible: [local, ...codes] };
  const named = unanimous(
    [...all, [stated]].flatMap(([code, more]) => (code && !more && codes.includes(code) ? [code] : [])),
  );
  if (named) return sure(named);
  const fitting = place.filter(({ currency }) => codes.includes(currency));
  const code = fitting[0]?.currency ?? first;
  return leadOf(fitting, code) >= STRONG || first === "GBP" || first === "KRW"
    ? sure(code)
    : { code, isSure: false, possible: codes };
}
