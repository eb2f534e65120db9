import { z } from "zod";
import { formatDay } from "../dates/calendar";
import type { FlagKind } from "../expenses/expense";
import { formatMoney } from "../money/money";
import { fromDecimal } from "../money/typed-amount";
import { problemInWords, problemSchema, wordedSchema } from "../reading/problem";
import { counted } from "../text/text";

export const CHARGE_MARGIN_PERCENT = 5;

const text = z.string();
const whole = z.int();
const coded = <Code extends string, Shape extends z.ZodRawShape>(code: Code, values: Shape) =>
  z.object({ code: z.literal(code), ...values });

const cardLine = { date: text, description: text, amount: whole, currency: text };

/** The reason for a flag. It is stored as a code and parameters, and formatted as a message when shown. */
const objectionSchema = z.discriminatedUnion("code", [
  z.object({
    code: z.enum([
      "same_file",
      "same_paper",
      "same_claim",
      "same_journey",
      "same_days",
      "no_receipt",
      "refund_as_purchase",
    ]),
  }),
  coded("other_total", {
    printed: text,
    printedIn: text.nullable(),
    claimed: whole,
    currency: text,
    mayBeTip: z.boolean().optional(),
  }),
  coded("other_currency", { printed: text.nullable(), printedIn: text, claimed: whole, currency: text }),
  coded("not_on_paper", { claimed: whole, currency: text }),
  coded("page_differs", { field: text, printed: text, exact: text, isCode: z.boolean() }),
  coded("future_date", { date: text }),
  coded("unreadable", { problem: problemSchema, filename: text.optional() }),
  coded("over_limit", { amount: whole, limit: whole, currency: text, category: text }),
  coded("odd_charge", { charged: whole, expected: whole, currency: text }),
  coded("unchecked_charge", { charged: whole, currency: text, from: text }),
  coded("card_paid", { ...cardLine, isMatched: z.boolean() }),
  coded("card_differs", cardLine),
  coded("too_old", { days: whole }),
  coded("needs_description", { category: text }),
]);
export type Objection = z.infer<typeof objectionSchema>;

const storedSchema = z.union([objectionSchema, wordedSchema]);

export const KIND_OF: Record<Objection["code"], FlagKind> = {
  same_file: "duplicate_file",
  same_paper: "duplicate_image",
  same_claim: "duplicate_claim",
  same_journey: "duplicate_claim",
  same_days: "duplicate_claim",
  no_receipt: "no_receipt",
  other_total: "amount_mismatch",
  other_currency: "amount_mismatch",
  not_on_paper: "amount_mismatch",
  page_differs: "amount_mismatch",
  refund_as_purchase: "refund",
  future_date: "future_date",
  unreadable: "unreadable",
  over_limit: "policy",
  odd_charge: "charged",
  unchecked_charge: "charged",
  card_paid: "company_card",
  card_differs: "charged",
  too_old: "policy",
  needs_description: "policy",
};

/** The objections that come from card lines. */
export const CARD_CODES: Objection["code"][] = ["card_paid", "card_differs"];

function asPrinted(decimal: string, currency: string | null): string {
  const total = currency ? fromDecimal(decimal, currency) : null;
  return currency && total ? formatMoney(total, currency) : decimal;
}

/** Formats a flag's stored `detail` as a message. */
export function flagMessage(detail: string): string {
  const found = storedSchema.parse(JSON.parse(detail));
  switch (found.code) {
    case "same_file":
      return "Another expense has the very same file.";
    case "same_paper":
      return "Another expense has what looks like a picture of the same paper.";
    case "same_claim":
      return "Another expense has the same date and amount, and a like merchant.";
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
      return `This is claimed for repayment, but the company card ${found.isMatched ? "paid" : "may have paid"} it: ${formatMoney(found.amount, found.currency)} on ${formatDay(found.date)}, “${found.description}”.`;
    case "card_differs":
      return `The card's line is for another amount: ${formatMoney(found.amount, found.currency)} on ${formatDay(found.date)}, “${found.description}”.`;
    case "too_old":
      return `This expense is more than ${counted(found.days, "day")} old.`;
    case "needs_description":
      return `An expense for ${found.category} needs a description.`;
    case "worded":
      return found.message;
  }
}
