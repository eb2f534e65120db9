// An e-invoice's XML and a fiscal QR code need no OCR, so they take precedence over what was read from the page.
import { isLikeMerchant, merchantKey } from "../expenses/merchant";
import { decimalPlacesOf } from "./bill";
import { namesDay } from "./date";
import type { EInvoice } from "./e-invoice";
import { normaliseMerchantName } from "./names";
import { amountsIn, toPlainDecimal } from "./printed-amounts";
import { signedIn, type Details, type Reading, type Identity } from "./reading";
import type { Row } from "./rows";

/** Amounts are in thousandths, and negative for a refund. An unknown amount is omitted or NaN. */
export interface StructuredData extends Identity {
  source: "code" | "xml" | "bare_xml";
  merchant?: string;
  day: string | null;
  currency: string;
  total: number;
  tax?: number | null;
  likelyTax?: number;
  payable?: number | null;
}

const MAX_NUMBER = 60;

export const exactOf = (
  { seller, day, currency, total, tax, payable, kind, number, refersTo }: EInvoice,
  source: StructuredData["source"],
): StructuredData => ({
  source,
  merchant: seller.name,
  day,
  currency,
  total,
  tax,
  payable,
  kind,
  number: number.slice(0, MAX_NUMBER),
  refersTo: refersTo.map((other) => other.slice(0, MAX_NUMBER)),
});

function sizeOf(value: number | null | undefined, currency: string): string | null {
  if (value === null || value === undefined || Number.isNaN(value)) return null;
  const unit = 1000 / 10 ** decimalPlacesOf(currency);
  return toPlainDecimal(unit * Math.round(Math.abs(value) / unit), decimalPlacesOf(currency));
}

/**
 * Finds a conflict between the page and the exact data. It is not one if the page shows the balance due, or adds a tip.
 */
function conflictOf(printed: Reading, rows: Row[], exact: StructuredData, isOnPage: boolean): Details["conflict"] {
  const { amount, expenseDate, details } = printed;
  const total = sizeOf(exact.total, exact.currency);
  const payable = sizeOf(exact.payable, exact.currency);
  const isOther = amount !== null && ![total, payable].some((one) => one && Number(one) === Number(amount));
  const isTrusted = details.source === "text" || printed.isTotalCertain;
  const isLower = Number(amount) * 1000 < Math.abs(exact.total);
  if (total && isOther && (isOnPage ? printed.isTotalCertain && (isLower || exact.source !== "code") : isTrusted))
    return { field: "total", printed: amount, exact: total };
  if (
    total &&
    amount &&
    details.isRefund &&
    exact.total > 0 &&
    exact.source !== "code" &&
    !/gutschrift/i.test(printed.text)
  )
    return { field: "total", printed: signedIn(details, amount) ?? amount, exact: total };
  if (printed.currency && details.currencies.length > 0 && !details.currencies.includes(exact.currency))
    return { field: "currency", printed: printed.currency, exact: exact.currency };
  if (expenseDate && exact.day && details.source === "text" && exact.source === "xml" && !namesDay(rows, exact.day))
    return { field: "date", printed: expenseDate, exact: exact.day };
}

export function applyStructuredData(printed: Reading, rows: Row[], exact: StructuredData): Reading {
  const { currency, source, kind, number, refersTo } = exact;
  const { details } = printed;
  const amount = exact.total === 0 ? null : sizeOf(exact.total, currency);
  const mentions = rows.flatMap((row) => amountsIn(row, decimalPlacesOf(currency)));
  const regionOf = (decimal: string | null) =>
    mentions.findLast(({ value }) => decimal && value === Math.round(Number(decimal) * 1000))?.fragment.region;
  const isSameTotal = amount !== null && Number(printed.amount) === Number(amount);
  const totalRegion = (isSameTotal ? printed.totalRegion : regionOf(amount)) ?? null;
  const tax = sizeOf(exact.tax, currency) ?? (isSameTotal ? details.tax : null) ?? sizeOf(exact.likelyTax, currency);
  const merchant = exact.merchant ? normaliseMerchantName(exact.merchant) : printed.merchant;
  const expenseDate = exact.day ?? printed.expenseDate;
  const conflict = source === "bare_xml" ? undefined : conflictOf(printed, rows, exact, totalRegion !== null);
  const withTip = source === "code" && !conflict && printed.isTotalCertain && totalRegion ? printed.amount : null;
  const isKnown = { merchant: Boolean(exact.merchant), expense_date: exact.day !== null, amount: true, currency: true };
  // Some QR codes have no sign, so only the page shows that it is a credit note.
  const isRefund = exact.total < 0 || (source === "code" && details.isRefund);
  return {
    ...printed,
    merchant,
    expenseDate,
    amount,
    currency,
    isTotalCertain: amount !== null,
    totalRegion,
    details: {
      ...details,
      ...{ source, kind, number, refersTo },
      tax,
      isRefund,
      regions: {
        ...(isLikeMerchant(merchantKey(merchant ?? ""), merchantKey(printed.merchant ?? "")) && {
          merchant: details.regions.merchant,
        }),
        ...(expenseDate === printed.expenseDate && { expense_date: details.regions.expense_date }),
        ...(Number(tax) > 0 && { tax: regionOf(tax) }),
      },
      unsure: details.unsure.filter((field) => !isKnown[field]),
      currencies: [currency],
      alsoTrue: [sizeOf(exact.payable, currency), withTip].flatMap((other) =>
        other && Number(other) > 0 && other !== amount ? [{ amount: other, currency: null }] : [],
      ),
      rivals: [],
      conflict,
      hasUnknownScript: false,
    },
  };
}
