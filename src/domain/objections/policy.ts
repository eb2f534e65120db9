import { entryFor, type Company } from "../company/company";
import { addDays, utcDay } from "../dates/calendar";
import type { Claim } from "../expenses/claim";
import { chargedRate, homeLines, homeValue, type Convertible } from "../expenses/home-value";
import { businessLines, splitLines, totalOf, personalLines, type Divisible } from "../expenses/lines";
import { groupBy } from "../lists/group-by";
import { fromDecimal } from "../money/typed-amount";
import { convert, type Rate } from "../rates/convert";
import { CHARGE_MARGIN_PERCENT, type Objection } from "./objection";

export interface PolicyFacts {
  company: Company;
  dayRate: Rate | null;
  sentAt: Date;
  /** The sum of its card lines, which prove a charge where there is no rate. */
  billed: number;
}

export function limitFor(category: string, company: Company): number | null {
  const limit = entryFor(company.category_limits, category);
  return limit === undefined ? null : fromDecimal(limit, company.home_currency);
}

/** Most claims need no exchange rate, so an upload can skip the lookup. */
export const needsDayRate = (claim: Claim, company: Company) =>
  claim.charged !== null || splitLines(claim).some(({ category }) => limitFor(category, company) !== null);

/** A category's lines count together, so that splitting a dinner in two does not get it under its limit. */
export function overLimits(
  claim: Convertible & Divisible,
  rate: Rate,
  company: Company,
): Extract<Objection, { code: "over_limit" }>[] {
  const lines = splitLines(claim);
  const currency = company.home_currency;
  const value = homeValue(claim, lines, currency, rate);
  if (!value) return [];
  // A personal refund onto the company's card is paid out, so it counts as a claim does.
  const inHome = homeLines(lines, value);
  const counted =
    claim.paidBy === "company" && value.personal < 0
      ? personalLines(inHome).map((line) => ({ ...line, amount: -line.amount }))
      : businessLines(inHome);
  return [...groupBy(counted, ({ category }) => category)].flatMap(([category, categoryLines]) => {
    const amount = totalOf(categoryLines);
    const limit = limitFor(category, company);
    return limit !== null && amount > limit ? [{ code: "over_limit", amount, limit, currency, category }] : [];
  });
}

/** A charge that is too low costs only its owner where they are repaid. Otherwise it lessens a debt, or hides a cost. */
function oddCharge(claim: Claim, { dayRate, billed, company }: PolicyFacts): Objection[] {
  const currency = company.home_currency;
  if (claim.charged === null || claim.amount === null || claim.expenseDate === "") return [];
  const charged = Math.abs(claim.charged);
  if (!dayRate)
    return billed === claim.charged ? [] : [{ code: "unchecked_charge", charged, currency, from: claim.currency }];
  const expected = Math.min(
    Number(convert(Math.abs(claim.amount), claim.currency, currency, dayRate)),
    Number.MAX_SAFE_INTEGER,
  );
  const isRepaid = claim.paidBy === "employee" && !claim.isRefund;
  const excess = isRepaid ? charged - expected : Math.abs(charged - expected);
  return excess * 100 > expected * CHARGE_MARGIN_PERCENT ? [{ code: "odd_charge", charged, expected, currency }] : [];
}

/** Checks a claim against the company's policy and the day's exchange rate. */
export function policyObjections(claim: Claim, facts: PolicyFacts): Objection[] {
  const { company, dayRate, sentAt } = facts;
  const { home_currency: home, max_age_days: days } = company;
  const rate = chargedRate(claim, home) ?? dayRate;
  const objections = [...(rate ? overLimits(claim, rate, company) : []), ...oddCharge(claim, facts)];
  if (days !== null && claim.expenseDate !== "" && claim.expenseDate < addDays(utcDay(sentAt), -days))
    objections.push({ code: "too_old", days });
  const unexplained = businessLines(splitLines(claim)).find(({ category }) =>
    company.description_required.includes(category),
  );
  if (unexplained && claim.description === "")
    objections.push({ code: "needs_description", category: unexplained.category });
  return objections;
}
