import { fold } from "../text/text";
import type { MoneyLine } from "./money-lines";
import type { Row } from "./rows";
import { isOneOf } from "./sums";

const TOP_ROWS = 16;

/** Must match a whole heading, since a purchase's small print mentions refunds too. */
const TITLE =
  /^\W*(?:(?:tax |customer |merchandise |sales )?(?:refund|credit ?(?:note|memo|invoice))(?: (?:receipt|slip|voucher|invoice|confirmation))?|return(?: receipt| slip)?|gutschrift|storno(?:rechnung|beleg)?|rechnungskorrektur|retoure|ruckgabe(?:beleg)?|(?:facture d')?avoir|remboursement|nota (?:de|di) credito|devolucion|creditnota|creditfactuur|kreditnota|kreditfaktura|返品|返金|退款|환불|반품|취소 ?(?:영수증|전표)|مرتجع|اشعار دائن)(?: ?(?:no|nr|n°|number|#)?\W*[a-z]{0,4}[\d/-]+)?\W*$/;
const PAID_BACK = /\b(?:refund(?:ed)? (?:to|total|amount|due)|(?:total|amount) refund|erstattungsbetrag)/;

const hasNegativeTotal = (lines: MoneyLine[]) => {
  const totals = lines.filter((line) => isOneOf(line, "due", "total") && line.value > 0);
  return totals.length > 0 && totals.every(({ hasMinus }) => hasMinus);
};

/** Detects a refund, and returns its lines with the signs that a purchase would have. */
export function asPurchase(rows: Row[], lines: MoneyLine[]): { isRefund: boolean; lines: MoneyLine[] } {
  if (hasNegativeTotal(lines)) return { isRefund: true, lines: lines.map((line) => ({ ...line, isNegative: false })) };
  const hasTitle = rows
    .slice(0, TOP_ROWS)
    .some(
      (row) =>
        TITLE.test(row.plain) || (row.fragments.length > 1 && row.fragments.some(({ text }) => TITLE.test(fold(text)))),
    );
  const largest = Math.max(...lines.map(({ value }) => value));
  return {
    isRefund: hasTitle || lines.some(({ row, value }) => PAID_BACK.test(row.plain) && value === largest),
    lines,
  };
}
