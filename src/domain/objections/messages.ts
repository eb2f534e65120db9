import { z } from "zod";
import { formatDay } from "../dates/calendar";
import { formatMoney } from "../money/money";
import { fromDecimal } from "../money/typed-amount";
import { wordedSchema, problemInWords } from "../reading/problem";
import { counted } from "../text/text";
import { objectionSchema, CHARGE_MARGIN_PERCENT, type Objection } from "./objection";

const storedSchema = z.union([objectionSchema, wordedSchema]);

const VOID_WORDS = {
  cancelled: "The paper says that the sale was cancelled, or that its payment failed.",
  training: "The paper is from a till in training mode, and is no sale.",
  pro_forma:
    "The paper is a pro forma, a quote, a reservation or a table's bill. It does not show that anything was paid.",
};

function asPrinted(decimal: string, currency: string | null): string {
  const total = currency ? fromDecimal(decimal, currency) : null;
  return currency && total ? formatMoney(total, currency) : decimal;
}

const payoutInWords = (amount: number, currency: string, gets: string, owes: string) =>
  `${amount < 0 ? owes : gets} ${formatMoney(Math.abs(amount), currency)}`;

type Line = Omit<Extract<Objection, { code: "colleague_card" }>, "code">;

const lineInWords = ({ amount, currency, date, description, more }: Line) =>
  `${formatMoney(amount, currency)} on ${formatDay(date)}, “${description}”${more ? `, and ${counted(more, "more line")}` : ""}`;

/** Formats a flag's stored `detail` as a message. Without `showsLine`, it does not quote a card's line. */
export function flagMessage(detail: string, showsLine = true): string {
  const line = (found: Line) => (showsLine ? `: ${lineInWords(found)}` : "");
  const found = storedSchema.parse(JSON.parse(detail));
  switch (found.code) {
    case "same_file":
      return "Another expense has the very same file.";
    case "same_paper":
      return "Another expense has what looks like a picture of the same paper.";
    case "same_claim":
      return "Another expense has the same date and amount, and a like merchant.";
    case "same_sale":
      return "Another expense has a paper of what looks like the same purchase, such as its bill or its card slip.";
    case "replaced_invoice":
      return "One invoice corrects and replaces another, and both are claimed.";
    case "deposit_twice":
      return "A deposit is claimed, and so is all of the final invoice, which includes it.";
    case "also_company_paid":
      return "What looks like one purchase is entered both as paid by the company and for repayment.";
    case "meal_in_per_diem":
      return "A meal is claimed for a day on which a per diem pays for it.";
    case "same_journey":
      return "The same distance is claimed twice for this day.";
    case "same_days":
      return "Another per diem covers some of the same days.";
    case "no_receipt":
      return "There is no receipt. The description says why.";
    case "other_total":
      return `The receipt's total reads ${asPrinted(found.printed, found.printedIn)}, but ${formatMoney(found.claimed, found.currency)} is claimed.${found.mayBeTip ? " The rest may be a tip that was written by hand." : ""}`;
    case "other_currency":
      return `The receipt is ${found.printed ? `for ${asPrinted(found.printed, found.printedIn)}` : `in ${found.printedIn}`}, but ${formatMoney(found.claimed, found.currency)} is claimed, which is another currency.`;
    case "not_on_paper":
      return `The claimed ${formatMoney(found.claimed, found.currency)} was not found anywhere on the receipt.`;
    case "page_differs": {
      const [printed, exact] = [found.printed, found.exact].map((value) =>
        found.field === "date" ? formatDay(value) : value,
      );
      return `The page's ${found.field} reads ${printed}, but its ${found.isCode ? "QR code" : "e-invoice XML"} says ${exact}.`;
    }
    case "refund_as_purchase":
      return "The receipt shows a refund, but it is claimed as a purchase.";
    case "void_paper":
      return VOID_WORDS[found.kind];
    case "superseded":
      return "The claim includes an invoice that a correction in its own files replaces.";
    case "paid_less":
      return `By the receipt, its holder bore only ${formatMoney(found.printed, found.currency)}. The rest was refunded, paid out in cash or paid by someone else.`;
    case "carried_over":
      return `Only ${formatMoney(found.printed, found.currency)} of the bill is new. The rest is carried over from an earlier one.`;
    case "other_date":
      return `The receipt is dated ${formatDay(found.printed)}, but the expense ${formatDay(found.claimed)}.`;
    case "likely_currency":
      return `The receipt names no currency. By its address it is in ${found.likely}, which is worth far less than the claimed ${found.currency}.`;
    case "other_tax":
      return `The receipt's tax is ${formatMoney(found.printed, found.currency)}, but ${formatMoney(found.claimed, found.currency)} is entered.`;
    case "personal_refund":
      return `This pays its owner ${formatMoney(found.amount, found.currency)}, as a personal refund onto the company's card. Check that they had paid for that purchase.`;
    case "raised":
      return `${found.isCut ? "As a reviewer left it" : "As it was sent"}, its owner ${payoutInWords(found.was, found.wasIn, "got", "owed")}. After their edit they ${payoutInWords(found.is, found.currency, "get", "owe")}.`;
    case "future_date":
      return `Its date, ${formatDay(found.date)}, is after the day that it was uploaded.`;
    case "unreadable":
      return (found.filename ? `${found.filename}: ` : "") + problemInWords(found.problem);
    case "over_limit":
      return `${formatMoney(found.amount, found.currency)} is over the limit of ${formatMoney(found.limit, found.currency)} for ${found.category}.`;
    case "odd_charge": {
      const [charged, expected] = [found.charged, found.expected].map((minor) => formatMoney(minor, found.currency));
      return `The card's ${charged} is over ${CHARGE_MARGIN_PERCENT}% ${found.charged > found.expected ? "above" : "below"} the ${expected} that the day's rate gives.`;
    }
    case "unchecked_charge":
      return `There is no rate for ${found.from} on that day to compare the card's ${formatMoney(found.charged, found.currency)} with.`;
    case "card_paid":
      return `This is claimed for repayment, but the company card ${found.isMatched ? "paid" : "may have paid"} it${line(found)}.`;
    case "colleague_card":
      return `This is claimed for repayment, but a colleague's company card may have paid it${line(found)}.`;
    case "card_differs":
      return `The card's line is for another amount${line(found)}.`;
    case "card_unlike":
      return `It is matched with a card line that has neither its merchant nor its date${line(found)}.`;
    case "unproven_tip":
      return `It is above its receipt's total, and its card line has another merchant or date than the receipt${line(found)}.`;
    case "too_old":
      return `This expense is more than ${counted(found.days, "day")} old.`;
    case "needs_description":
      return `An expense for ${found.category} needs a description.`;
    case "worded":
      return found.message;
  }
}
