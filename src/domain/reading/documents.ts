// Splits a file into its invoices, and removes the header and footer that a browser adds when printing.
import type { Row } from "./rows";

/** A browser's header and footer lie within this fraction of the page's height from its edges. */
const MARGIN = 0.05;
const ADDRESS = /\b(?:https?|file): ?\/|^about:blank/;
const TIME_OR_PAGE = /^[\d./-]{6,10},? ?\d\d?:\d\d|\d ?(?:\/|of) ?\d+$/;

export const INVOICE_NUMBER =
  /\b(?:invoice|credit note|rechnungs?|gutschrift|factur[ae]|fattura|factuur|faktura)[ -]?(?:number|nummer|numero|no|nr|n°|id|#)?[ .:#]*([a-z\d/-]*\d[a-z\d/-]*)(?![.,]\d)/;
const NUMBER_HEADING = /^(?:invoice|rechnungs|factuur)[ -]?(?:number|nummer|no|nr|#)\W*$/i;

/** A browser's header has the print date and the page title, which could be mistaken for the date and the merchant. */
export function withoutBrowserLines(rows: Row[]): Row[] {
  const isInMargin = ({ fragments }: Row) =>
    fragments.every(({ region: { y, height } }) => y + height < MARGIN || y > 1 - MARGIN);
  const isPrintout = [ADDRESS, TIME_OR_PAGE].every((sign) =>
    rows.some((row) => isInMargin(row) && sign.test(row.plain)),
  );
  return isPrintout ? rows.filter((row) => !isInMargin(row)) : rows;
}

function invoiceNumberOf(rows: Row[]): string | undefined {
  for (const [index, { plain, fragments }] of rows.entries()) {
    const heading = fragments.find(({ text }) => NUMBER_HEADING.test(text));
    const under =
      heading && rows[index + 1]?.fragments.find(({ left, right }) => left < heading.right && right > heading.left);
    const number =
      INVOICE_NUMBER.exec(plain)?.[1] ?? (under && /\d/.test(under.text) ? under.text.toLowerCase() : undefined);
    if (number && number.length >= 3) return number;
  }
}

/**
 * Groups the pages' rows by invoice number. A page without a number continues the previous invoice, and a copy joins
 * its original. Numbers from OCR are ignored, since a misread one would double a bill.
 */
export function byInvoice(pages: Row[][]): Row[][] {
  const invoices = new Map<string | undefined, Row[]>();
  const numbers = pages.map((rows) => (rows[0]?.fragments[0]?.confidence === 1 ? invoiceNumberOf(rows) : undefined));
  let number = numbers.find(Boolean);
  for (const [index, rows] of pages.entries()) {
    number = numbers[index] ?? number;
    invoices.set(number, [...(invoices.get(number) ?? []), ...rows]);
  }
  return [...invoices.values()];
}
