import { addDays, utcDay } from "../dates/calendar";
import type { Claim } from "../expenses/claim";
import { entryFor, type Company } from "../company/company";
import type { Finding } from "./finding";
import { fromDecimal } from "../money/typed-amount";

export function limitFor(category: string, company: Company): number | null {
  const limit = entryFor(company.category_limits, category);
  return limit === undefined ? null : fromDecimal(limit, company.home_currency);
}

/** How a claim breaks the policy. `homeAmount` is null where there is no rate to compare it by. */
export function breachesOf(claim: Claim, homeAmount: number | null, sentAt: Date, company: Company): Finding[] {
  const { category, expenseDate, description } = claim;
  const { home_currency: home, max_age_days: maxDays } = company;
  const limit = limitFor(category, company);
  const breaches: Finding[] = [];
  if (limit !== null && homeAmount !== null && homeAmount > limit) {
    breaches.push({ code: "over_limit", amount: homeAmount, limit, currency: home, category });
  }
  if (maxDays !== null && expenseDate !== "" && expenseDate < addDays(utcDay(sentAt), -maxDays)) {
    breaches.push({ code: "too_old", days: maxDays });
  }
  if (description === "" && company.description_required.includes(category)) {
    breaches.push({ code: "needs_description", category });
  }
  return breaches;
}
