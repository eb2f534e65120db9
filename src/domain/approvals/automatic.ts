import type { Claim } from "../expenses/claim";
import { fromDecimal } from "../money/typed-amount";
import type { Found } from "../reading/combine";

/** These sources are as easy to forge as the claim itself, so they prove nothing. */
const FORGEABLE_SOURCES = ["bare_xml", "mail"];

const CAP_FACTOR = 10;

/** Whether one receipt shows the claim's total and currency with certainty, and the receipts show its date. */
export function isProven(claim: Claim, readings: Found[], homeCurrency: string): boolean {
  const papers = readings.filter(({ details }) => !FORGEABLE_SOURCES.includes(details.source ?? ""));
  // An ambiguous symbol such as "$" is accepted only as the home currency.
  const hasCurrency = ({ currency, details }: Found) =>
    details.unsure.includes("currency")
      ? claim.currency === homeCurrency && (currency === homeCurrency || details.currencies.includes(homeCurrency))
      : currency === claim.currency;
  const hasTotal = (paper: Found) =>
    paper.isTotalCertain && !paper.details.isRefund && fromDecimal(paper.amount ?? "", claim.currency) === claim.amount;
  const bill = papers.find((paper) => hasTotal(paper) && hasCurrency(paper));
  // Prefer the bill's own date, so that an old bill cannot borrow a newer one from another file.
  const day = bill?.expenseDate ?? papers.find(({ expenseDate }) => expenseDate)?.expenseDate;
  return bill !== undefined && day === claim.expenseDate;
}

interface Limits {
  auto_approve_below: string | null;
  auto_approve_monthly_cap: string | null;
  home_currency: string;
}

/** Both amounts are in the home currency. `soFar` is the total auto-approved for the expense's owner this month. */
export function isWithinLimits(value: number, soFar: number, company: Limits): boolean {
  const minor = (decimal: string) => fromDecimal(decimal, company.home_currency) ?? 0;
  const below = minor(company.auto_approve_below ?? "");
  const cap = company.auto_approve_monthly_cap === null ? CAP_FACTOR * below : minor(company.auto_approve_monthly_cap);
  return value > 0 && value < below && soFar + value <= cap;
}
