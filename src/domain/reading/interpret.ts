import { minorUnits } from "../money/currencies";
import { findDate } from "./date";
import { findMerchant } from "./merchant-name";
import { moneyLines } from "./money-lines";
import { findCurrency, findPlace } from "./place";
import { amountsIn, toPlainDecimal } from "./printed-amounts";
import type { Reading } from "./reading";
import { toRows, type Fragment } from "./rows";
import { findTotal } from "./total";

const USUAL_PLACES = 2;
/** Of a longer document, the start and the end are weighed. */
const MAX_ROWS = 600;

const placesOf = (currency: string | null) => (currency ? minorUnits(currency) : USUAL_PLACES);

/** Makes sense of the text of a receipt's pages. */
export function interpret(pages: Fragment[][], today: string): Reading {
  const allRows = pages.flatMap(toRows);
  const rows = allRows.toSpliced(MAX_ROWS / 2, Math.max(0, allRows.length - MAX_ROWS));
  const amounts = rows.flatMap((row) => amountsIn(row, USUAL_PLACES));
  const place = findPlace(rows.map(({ plain }) => plain).join("\n"), amounts);
  const total = findTotal(moneyLines(rows, placesOf(findCurrency(place, undefined, amounts))));
  const currency = findCurrency(place, total?.line, amounts);
  const amount = total && toPlainDecimal(total.line.value, placesOf(currency));
  return {
    merchant: findMerchant(rows),
    expenseDate: findDate(rows, place.order, today),
    amount,
    currency,
    isTotalCertain: amount !== null && total?.isCertain === true,
    totalRegion: total && amount ? total.line.fragment.region : null,
    text: allRows.map(({ text }) => text).join("\n"),
  };
}
