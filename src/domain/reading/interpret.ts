import { fold } from "../text/text";
import { mergeBills, billIn, decimalPlacesOf } from "./bill";
import { findCategory } from "./category";
import { findDate } from "./date";
import { byInvoice, withoutBrowserLines } from "./documents";
import { findSeller } from "./invoice-seller";
import { findMerchant } from "./merchant-name";
import { isOpenTip } from "./money-lines";
import { normaliseMerchantName } from "./names";
import { partiesIn } from "./parties";
import { dateOrderOf } from "./place";
import { toPlainDecimal } from "./printed-amounts";
import { UNSURE_FIELDS, type Reading } from "./reading";
import { toRows, type Fragment, type Row } from "./rows";

/** For a longer document, only the first and last rows are analysed. */
const MAX_ROWS = 600;

const shortened = (rows: Row[]) => rows.toSpliced(MAX_ROWS / 2, Math.max(0, rows.length - MAX_ROWS));

export const rowsOf = (pages: Fragment[][]) => pages.map((page) => withoutBrowserLines(toRows(page)));

function merchantOf(rows: Row[], isTypeset: boolean) {
  const parties = partiesIn(rows);
  // A scan counts as an invoice if it has a buyer's address and is too wide for a till receipt.
  const width = Math.max(
    ...rows.flatMap(({ fragments, height }) =>
      fragments.map(({ right }) => (right - (rows[0]?.fragments[0]?.left ?? 0)) / height),
    ),
  );
  const isInvoice = isTypeset || (parties.buyer.size >= 3 && width > 35);
  if (!isInvoice) return findMerchant(rows);
  const seller = findSeller(rows, parties);
  const top = seller ?? findMerchant(rows.filter(({ fragments }) => !fragments.some((one) => parties.buyer.has(one))));
  return seller ?? (top && { ...top, isSure: top.isKnown === true });
}

/** Extracts a receipt's fields from the text of its pages. */
export function interpret(pages: Fragment[][], today: string, hasUnknownScript = false): Reading {
  const byPage = rowsOf(pages);
  const rows = shortened(byPage.flat());
  const invoices = byInvoice(byPage);
  const bill = (invoices.length > 1 ? mergeBills(invoices.map((one) => billIn(shortened(one)))) : null) ?? billIn(rows);
  const { best, currency, tax } = bill;
  const decimal = (value: number, code = currency.code) => toPlainDecimal(value, decimalPlacesOf(code));
  const amount = best && decimal(best.value);
  const isTypeset =
    rows.filter(({ fragments }) => fragments.every(({ confidence }) => confidence === 1)).length > rows.length / 2;
  const merchant = merchantOf(rows, isTypeset);
  const date = findDate(rows, dateOrderOf(bill.place, currency), today);
  const isTotalCertain = amount !== null && best?.isCertain === true;
  const isUnsure = {
    merchant: merchant?.isSure === false,
    expense_date: date?.isSure === false,
    amount: amount !== null && !isTotalCertain,
    currency: currency.code !== null && !currency.isSure,
  };
  return {
    merchant: merchant && (merchant.isKnown ? merchant.name : normaliseMerchantName(merchant.name)),
    expenseDate: date?.day ?? null,
    amount,
    currency: currency.code,
    isTotalCertain,
    totalRegion: best && amount ? best.line.fragment.region : null,
    text: byPage.flatMap((page) => page.map(({ text }) => text)).join("\n"),
    details: {
      source: (best ? best.line.fragment.confidence === 1 : isTypeset) ? "text" : "picture",
      tax: amount && tax ? decimal(tax.value) : null,
      isRefund: bill.isRefund,
      category:
        merchant?.category ?? findCategory(rows.map(({ plain }) => plain).join("\n"), fold(merchant?.name ?? "")),
      regions: {
        ...(merchant && { merchant: merchant.fragment.region }),
        ...(date && { expense_date: date.fragment.region }),
        ...(amount && tax && { tax: tax.line.fragment.region }),
      },
      unsure: UNSURE_FIELDS.filter((field) => isUnsure[field]),
      currencies: currency.possible,
      alsoTrue: bill.alsoTrue.flatMap(({ value, currency: code }) => {
        const other = decimal(value, code ?? currency.code);
        return other ? [{ amount: other, currency: code }] : [];
      }),
      rivals: bill.rivals.flatMap((value) => decimal(value) ?? []),
      hasOpenTip: rows.some(isOpenTip) && !best?.line.isBelowOpenTip,
      hasUnknownScript,
    },
  };
}
