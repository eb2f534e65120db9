import type { Company } from "../company/company";
import type { Claim } from "../expenses/claim";
import { taxOf, splitLines } from "../expenses/lines";
import { fromDecimal } from "../money/typed-amount";
import { limitFor } from "../objections/policy";
import type { Found, Paper } from "../reading/combine";
import { traitsOf } from "../reading/paper-kind";

/** These sources are as easy to forge as the claim itself, so they prove nothing. */
const FORGEABLE_SOURCES = ["bare_xml", "mail"];

const CAP_FACTOR = 10;

/**
 * Whether one receipt shows the claim's total and currency with certainty, and the receipts show its date, its tax
 * and its charge. `billed` is the sum of its card lines, which show a charge too.
 */
export function isProven(claim: Claim, readings: Paper[], homeCurrency: string, billed: number): boolean {
  const papers = readings.filter(({ details }) => !FORGEABLE_SOURCES.includes(details.source ?? ""));
  // An ambiguous symbol such as "$" is accepted only as the home currency.
  const hasCurrency = ({ currency, details }: Found) =>
    details.unsure.includes("currency")
      ? claim.currency === homeCurrency && (currency === homeCurrency || details.currencies.includes(homeCurrency))
      : currency === claim.currency;
  // Only the first seller and date of a file with several invoices are read.
  const isSum = (paper: Paper) => traitsOf(paper).numbers.length > 1 && paper.details.alsoTrue.length > 1;
  const hasTotal = (paper: Paper) =>
    paper.isTotalCertain &&
    !isSum(paper) &&
    !paper.details.isRefund &&
    fromDecimal(paper.amount ?? "", claim.currency) === claim.amount;
  const bill = papers.find((paper) => hasTotal(paper) && hasCurrency(paper));
  // Prefer the bill's own date, so that an old bill cannot borrow a newer one from another file.
  const day = bill?.expenseDate ?? papers.find(({ expenseDate }) => expenseDate)?.expenseDate;
  const tax = taxOf(claim);
  const hasTax = !tax || papers.some(({ details }) => fromDecimal(details.tax ?? "", claim.currency) === tax);
  const printedCharges = papers.flatMap(({ details }) =>
    details.alsoTrue.filter(({ currency }) => currency === homeCurrency),
  );
  const hasCharge = [null, billed, ...printedCharges.map(({ amount }) => fromDecimal(amount, homeCurrency))].includes(
    claim.charged,
  );
  return bill !== undefined && day === claim.expenseDate && hasTax && hasCharge;
}

/** Whether the claim would be over a limit in the category that its paper reads as. */
export function dodgesLimit(claim: Claim, readings: Found[], value: number, company: Company): boolean {
  const categories = splitLines(claim).map(({ category }) => category);
  return readings.some(
    ({ details: { category } }) =>
      category && !categories.includes(category) && value > (limitFor(category, company) ?? Infinity),
  );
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
