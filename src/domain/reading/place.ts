import { currenciesOfSign, isCurrency, minorUnits } from "../money/currencies";
import { COUNTRIES, type Country, type DateOrder } from "./countries";
import type { PrintedAmount } from "./printed-amounts";

/** The countries that a receipt shows signs of, the likeliest first. */
export type Place = (Country & { score: number })[];

const STRONG = 3;
const MIN_SCORE = 2;

function agreed<Value>(values: Value[]): Value | null {
  return new Set(values).size === 1 ? (values[0] ?? null) : null;
}

/** Weighs addresses, phone numbers, tax words, language and the signs beside amounts. */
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

/** The order of day and month where the receipt is from or, failing that, where its currency is used. */
export const dateOrderOf = (place: Place, currency: Currency): DateOrder | null =>
  agreed(likeliest(place).map(({ order }) => order)) ??
  agreed(
    Object.values(COUNTRIES).flatMap((one) => (currency.isSure && one.currency === currency.code ? [one.order] : [])),
  );

export interface Currency {
  code: string | null;
  isSure: boolean;
  /** All that the paper allows. It is empty where the paper does not show that. */
  possible: string[];
}

const STATED =
  /(?:currency|währung|devise|moneda|valuta|(?:amounts?|prices?|total|betrag|beträge) in|(?:amount|total|price|betrag) ?\()[ :(]{0,3}([a-z]{3}\b|[€£₹₩])/gi;

/** The currency that a heading or a note names for all amounts. */
const statedIn = (text: string) =>
  agreed(
    [...text.matchAll(STATED)].flatMap(([, sign = ""]) =>
      isCurrency(sign) ? sign : sign.length === 1 ? currenciesOfSign(sign).slice(0, 1) : [],
    ),
  );

/** The sign beside the total goes first, then the signs elsewhere; the place settles a "$" or "kr", or no sign at all. */
export function findCurrency(
  place: Place,
  total: PrintedAmount | undefined,
  amounts: PrintedAmount[],
  text: string,
): Currency {
  const sure = (code: string) => ({ code, isSure: true, possible: [code] });
  const local = agreed(likeliest(place).map(({ currency }) => currency));
  const leadOf = (some: Place, code: string) =>
    (some[0]?.score ?? 0) - (some.find((one) => one.currency !== code)?.score ?? 0);
  const same = amounts.filter(({ value }) => value === total?.value);
  const signed = [total, ...same].flatMap((amount) => (amount?.currencies.length ? [amount.currencies] : []));
  // Away from the total, a lone foreign amount is a conversion for tourists.
  const all = amounts.map(({ currencies }) => currencies).filter((codes) => codes.length > 0);
  const usual = all.find(
    (codes) => all.filter((other) => other[0] === codes[0]).length > Math.max(local ? 1 : 0, all.length / 2),
  );
  const stated = statedIn(text);
  const codes = signed[0] ?? (stated ? [stated] : usual);
  const [first] = codes ?? [];
  if (!codes || !first) {
    const isSure = local !== null && leadOf(place, local) > STRONG;
    // Prices in the thousands with no decimals bear out yen or won as a sign would.
    return isSure && minorUnits(local) === 0 ? sure(local) : { code: local, isSure, possible: [] };
  }

  const isTypeset = amounts.every(({ fragment }) => fragment.confidence === 1);
  // Recognition takes one sign for another, and some tills print "$" for any currency.
  const isDoubted = !isTypeset && local !== null && !codes.includes(local) && leadOf(place, local) >= STRONG;
  if (codes.length === 1) return isDoubted ? { code: first, isSure: false, possible: [first, local] } : sure(first);
  if (isDoubted) return { code: local, isSure: false, possible: [local, ...codes] };
  const named = agreed(
    [...all, [stated]].flatMap(([code, more]) => (code && !more && codes.includes(code) ? [code] : [])),
  );
  if (named) return sure(named);
  const fitting = place.filter(({ currency }) => codes.includes(currency));
  const code = fitting[0]?.currency ?? first;
  return leadOf(fitting, code) >= STRONG || first === "GBP" || first === "KRW"
    ? sure(code)
    : { code, isSure: false, possible: codes };
}
