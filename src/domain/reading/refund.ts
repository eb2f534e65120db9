import { fold } from "../text/text";
import type { MoneyLine } from "./money-lines";
import type { Row } from "./rows";
import { isOneOf } from "./sums";

const TOP_ROWS = 16;

/** Must match a whole heading, since a purchase's small print mentions refunds too. */
const TITLE =
  /^\W*(?:(?:tax |customer |merchandise |sales )?(?:refund|credit ?(?:note|memo|invoice))(?: (?:receipt|slip|voucher|invoice|confirmation))?|return(?: receipt| slip)|gutschrift|storno(?:rechnung|beleg)?|rechnungskorrektur|retoure|ruckgabebeleg|(?:facture d')?avoir|remboursement|nota (?:de|di) credito|devolucion|creditnota|creditfactuur|kreditnota|kreditfaktura|返品|返金|退款|환불|반품|취소 ?(?:영수증|전표)|مرتجع|اشعار دائن)(?: ?(?:no|nr|n°|number|#)?\W*[a-z]{0,4}[\d/-]+)?\W*$/;
/** On a ticket or a rental agreement, these words are about the way back. */
const RETURN_TITLE = /^\W*(?:return|ruckgabe)\W*$/;
const JOURNEY =
  /\b(?:pick[ -]?up|rental|hire|outward|outbound|depart|ticket|fare|class|rail|train|flight|ferry|adult|abholung|anmietung|miet)/;
const PAID_BACK = /\b(?:refund(?:ed)? (?:to|total|amount|due)|(?:total|amount) refund|erstattungsbetrag)/;

const hasNegativeTotal = (lines: MoneyLine[]) => {
  const totals = lines.filter((line) => isOneOf(line, "due", "total") && line.value > 0);
  return totals.length > 0 && totals.every(({ hasMinus }) => hasMinus);
};

/** Detects a refund, and returns its lines with the signs that a purchase would have. */
export function asPurchase(rows: Row[], lines: MoneyLine[]): { isRefund: boolean; lines: MoneyLine[] } {
  if (hasNegativeTotal(lines)) return { isRefund: true, lines: lines.map((line) => ({ ...line, isNegative: false })) };
  const largest = Math.max(...lines.map(({ value }) => value));
  // The unused part of a prepayment is refunded on the purchase's own receipt.
  const isPart = (row: Row) => lines.some((line) => line.row === row && line.value < largest);
  const isTitle = (row: Row) =>
    TITLE.test(row.plain) ||
    (RETURN_TITLE.test(row.plain) && !rows.some(({ plain }) => JOURNEY.test(plain))) ||
    (row.fragments.length > 1 && !isPart(row) && row.fragments.some(({ text }) => TITLE.test(fold(text))));
  const hasTitle = rows.slice(0, TOP_ROWS).some(isTitle);
  return {
    isRefund: hasTitle || lines.some(({ row, value }) => PAID_BACK.test(row.plain) && value === largest),
    lines,
  };
}
