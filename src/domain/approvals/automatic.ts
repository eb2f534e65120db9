import type { Claim } from "../expenses/claim";
import { fromDecimal } from "../money/typed-amount";
import type { Found } from "../reading/combine";

/** These are typed as easily as the claim itself, so they prove nothing. */
const TYPED_SOURCES = ["bare_xml", "mail"];

const CAP_FACTOR = 10;

/** Whether one paper has the claim's total and currency for certain, and the papers give its date. */
export function isProven(claim: Claim, readings: Found[], homeCurrency: string): boolean {
  const papers = readings.filter(({ details }) => !TYPED_SOURCES.includes(details.source ?? ""));
  // A bare "$" is taken for the company's own dollar, and for no other.
  const hasCurrency = ({ currency, details }: Found) =>
    details.unsure.includes("currency")
      ? claim.currency === homeCurrency && (currency === homeCurrency || details.currencies.includes(homeCurrency))
      : currency === claim.currency;
  const hasTotal = (paper: Found) =>
    paper.isTotalCertain && !paper.details.isRefund && fromDecimal(paper.amount ?? "", claim.currency) === claim.amount;
  const bill = papers.find((paper) => hasTotal(paper) && hasCurrency(paper));
  // An old bill must not borrow its date from another paper.
  const day = bill?.expenseDate ?? papers.find(({ expenseDate }) => expenseDate)?.expenseDate;
  return bill !== undefined && day === claim.expenseDate;
}

interface Limits {
  auto_approve_below: string | null;
  auto_approve_monthly_cap: string | null;
  home_currency: string;
}

/** `value` is the expense's in the home currency, and `soFar` what was approved automatically for its owner this month. */
export function isWithinLimits(value: number, soFar: number, company: Limits): boolean {
  const minor = (decimal: string) => fromDecimal(decimal, company.home_currency) ?? 0;
  const below = minor(company.auto_approve_below ?? "");
  const cap = company.auto_approve_monthly_cap === null ? CAP_FACTOR * below : minor(company.auto_approve_monthly_cap);
  return value > 0 && value < below && soFar + value <= cap;
}
