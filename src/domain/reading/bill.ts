import { minorUnits } from "../money/currencies";
import { sum } from "../money/arithmetic";
import { fold } from "../text/text";
import { moneyLines, type MoneyLine } from "./money-lines";
import { partiesIn } from "./parties";
import { findCurrency, findPlace, type Currency, type Place } from "./place";
import { amountsIn } from "./printed-amounts";
import { asPurchase } from "./refund";
import type { Row } from "./rows";
import { isOneOf, isRemainder } from "./sums";
import { findTax, type Tax } from "./tax";
import { findTotal, type Total } from "./total";

const USUAL_PLACES = 2;

export const decimalPlacesOf = (currency: string | null) => (currency ? minorUnits(currency) : USUAL_PLACES);

/** The amounts found on one receipt or invoice. Values are in thousandths. */
export interface Bill extends Total {
  place: Place;
  currency: Currency;
  lines: MoneyLine[];
  isRefund: boolean;
  tax: Tax | null;
  alsoTrue: { value: number; currency: string | null }[];
}

export function billIn(rows: Row[]): Bill {
  const amounts = rows.flatMap((row) => amountsIn(row, USUAL_PLACES));
  const text = rows.map((row) => row.text).join("\n");
  const { buyer } = partiesIn(rows);
  const isSellers = (one: Row["fragments"][number]) => one.confidence < 1 || !buyer.has(one);
  const sellersText = rows.map(({ fragments }) =>
    fold(
      fragments
        .filter(isSellers)
        .map((one) => one.text)
        .join(" "),
    ),
  );
  const place = findPlace(sellersText.join("\n"), amounts);
  const places = decimalPlacesOf(findCurrency(place, undefined, amounts, text).code);
  const { isRefund, lines } = asPurchase(rows, moneyLines(rows, places));
  const { best, rivals } = findTotal(lines);
  const currency = findCurrency(place, best?.line, amounts, text);

  const converted = lines
    .filter((line) => isOneOf(line, "due", "total", "card", "amount") && line.currencies.length === 1)
    .flatMap(({ value, currencies: [code] }) => (code && code !== currency.code ? [{ value, currency: code }] : []));
  const remainders = lines
    .filter((_, index) => isRemainder(lines, index))
    .map(({ value }) => ({ value, currency: null }));
  const tax = best && findTax(lines, best.value, 1000 / 10 ** decimalPlacesOf(currency.code));
  return { best, rivals, place, currency, lines, isRefund, tax, alsoTrue: [...converted, ...remainders] };
}

/** Sums the separate invoices of one order into one bill. Returns null if they cannot be added up. */
export function mergeBills(bills: Bill[]): Bill | null {
  const signed = (bill: Bill, value = 0) => (bill.isRefund ? -value : value);
  const total = sum(bills.map((bill) => signed(bill, bill.best?.value)));
  const [largest] = bills.toSorted((a, b) => (b.best?.value ?? 0) - (a.best?.value ?? 0));
  if (
    !largest?.best ||
    total === 0 ||
    bills.some(({ best, currency }) => !best || currency.code !== largest.currency.code)
  )
    return null;
  // If the largest equals the sum of the others, it is a summary of them.
  if (bills.length > 2 && total === 2 * largest.best.value) return largest;
  const taxed = bills.find(({ tax }) => tax)?.tax;
  return {
    ...largest,
    best: { ...largest.best, value: Math.abs(total), isCertain: bills.every(({ best }) => best?.isCertain) },
    rivals: [],
    isRefund: total < 0,
    tax: taxed ? { ...taxed, value: Math.abs(sum(bills.map((bill) => signed(bill, bill.tax?.value)))) } : null,
    // One of several invoices may be claimed alone, unless a credit note has brought the total down to it or below.
    alsoTrue: bills.flatMap(({ best }) => (best && best.value < total ? [{ value: best.value, currency: null }] : [])),
  };
}
