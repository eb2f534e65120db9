import { COUNTRIES, type DateOrder } from "./countries";
import type { PrintedAmount } from "./printed-amounts";

/** What follows from where a receipt is from. Null where the likely countries disagree. */
export interface Place {
  currency: string | null;
  order: DateOrder | null;
}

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
  const best = Math.max(MIN_SCORE, ...scored.map(({ score }) => score));
  const likely = scored.filter(({ score }) => score === best);
  return { currency: agreed(likely.map(({ currency }) => currency)), order: agreed(likely.map(({ order }) => order)) };
}

/** The sign beside the total goes first, then the signs elsewhere; the place settles a "$" or "kr", or no sign at all. */
export function findCurrency(place: Place, total: PrintedAmount | undefined, amounts: PrintedAmount[]): string | null {
  const same = amounts.filter(({ value }) => value === total?.value);
  const signed = [total, ...same].find((amount) => amount && amount.currencies.length > 0);
  // Away from the total, a lone foreign amount is a conversion for tourists.
  const all = amounts.map(({ currencies }) => currencies).filter((codes) => codes.length > 0);
  const usual = all.find(
    (codes) => all.filter((other) => other[0] === codes[0]).length > Math.max(place.currency ? 1 : 0, all.length / 2),
  );
  const codes = signed?.currencies ?? usual;
  if (!codes) return place.currency;
  if (codes.length === 1) return codes[0] ?? null;
  if (place.currency && codes.includes(place.currency)) return place.currency;
  const named = agreed(all.filter((other) => other.length === 1 && codes.includes(other[0] ?? "")).flat());
  // Recognition takes one sign for another, and some tills print "$" for any currency.
  return named ?? place.currency ?? (codes[0] === "GBP" ? "GBP" : null);
}
