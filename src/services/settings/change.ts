import { checkedPerDiemRates, paddedMileageRates } from "@/domain/allowances/rates";
import {
  THRESHOLDS,
  optionsSchema,
  payingAccountSchema,
  entryFor,
  type Company,
  type CompanyChange,
} from "@/domain/company/company";
import { conflict, invalid } from "@/domain/errors/errors";
import { changesBetween } from "@/domain/history/history";
import { toDecimal, type DecimalMark } from "@/domain/money/money";
import { parseAmount, parseAmountOrZero } from "@/domain/money/typed-amount";
import type { Actor } from "@/domain/people/actor";
import { withChange } from "@/domain/people/bank-details";
import { requirePermission } from "@/domain/people/permissions";
import { masked } from "@/domain/text/text";
import { read } from "@/infra/db/client";
import { encrypt } from "@/infra/secret";
import type { RecheckCause } from "../changes/facts";
import type { UnitOfWork } from "../changes/unit-of-work";
import { companyOf, COMPANY } from "../company/company";
import { record } from "../history/record";
import { writeAndSettle } from "../settle/settle";

export function getSettings(actor: Actor): Promise<Company> {
  requirePermission(actor, "manage:company");
  return companyOf(read());
}

export function changeSettings(actor: Actor, change: CompanyChange): Promise<Company> {
  requirePermission(actor, "manage:company");
  return writeAndSettle((unit) => saveSettings(unit, actor, change));
}

/** Returns the categories whose limit or description requirement has changed. */
function categoriesChanged(before: Company, after: Company): string[] {
  const rulesOf = ({ category_limits: limits, description_required: required }: Company, category: string) =>
    `${entryFor(limits, category)} ${required.includes(category)}`;
  const named = [before, after].flatMap((one) => [...Object.keys(one.category_limits), ...one.description_required]);
  return [...new Set(named)].filter((category) => rulesOf(before, category) !== rulesOf(after, category));
}

/** Returns the rechecks that existing expenses need after this change. */
function causesOf(before: Company, after: Company): RecheckCause[] {
  if (before.home_currency !== after.home_currency)
    return [{ fact: "policy" }, { fact: "reporting_lines" }, { fact: "rates", from: "1000-01-01", to: "9000-01-01" }];
  const causes: RecheckCause[] =
    before.manager_approval && !after.manager_approval ? [{ fact: "reporting_lines" }] : [];
  const categories = categoriesChanged(before, after);
  if (before.max_age_days !== after.max_age_days) causes.push({ fact: "policy" });
  else if (categories.length > 0) causes.push({ fact: "policy", categories });
  return causes;
}

function checkedLimits({ category_limits: limits, home_currency: home }: Company, mark?: DecimalMark) {
  const checked = Object.entries(limits).map(([category, typed]): [string, string] => {
    const limit = parseAmount(typed, home, mark);
    if (!limit.ok) throw invalid({ category_limits: `The limit for ${category}: ${limit.why}` });
    return [category, toDecimal(limit.value, home)];
  });
  return Object.fromEntries(checked);
}

function checkedThreshold(name: (typeof THRESHOLDS)[number], company: Company, mark?: DecimalMark): string | null {
  const typed = company[name];
  if (!typed?.trim()) return null;
  const amount = parseAmountOrZero(typed, company.home_currency, mark);
  if (!amount.ok) throw invalid({ [name]: amount.why });
  return toDecimal(amount.value, company.home_currency);
}

const asList = (all: Record<string, string>) =>
  Object.entries(all)
    .map(([category, value]) => `${category}: ${value}`)
    .sort();

/** Flattens the settings to the form that the history stores. */
const flattened = (company: Company) => ({
  ...company,
  address: company.address && Object.values(company.address).filter(Boolean).join(", "),
  category_limits: asList(company.category_limits),
  accounts: asList(company.accounts),
  mileage_rates: company.mileage_rates.map(
    ({ vehicle, from, rate, unit, above }) =>
      `${vehicle} from ${from}: ${rate} a ${unit}${above ? ` (${above.rate} past ${above.distance})` : ""}`,
  ),
  per_diem_rates: company.per_diem_rates.map(
    ({ place, from, ...amounts }) =>
      `${place} from ${from}: ${Object.entries(amounts)
        .map((pair) => pair.join(" "))
        .join(" / ")}`,
  ),
});

export async function saveSettings(unit: UnitOfWork, actor: Actor, change: CompanyChange): Promise<Company> {
  const { tx } = unit;
  const before = await unit.company();
  const after = withChange(before, change);
  after.category_limits = checkedLimits(after, change.category_limits ? undefined : ".");
  for (const name of THRESHOLDS) after[name] = checkedThreshold(name, after, name in change ? undefined : ".");
  after.mileage_rates = paddedMileageRates(after.mileage_rates, after.home_currency);
  after.per_diem_rates = checkedPerDiemRates(
    after.per_diem_rates,
    after.home_currency,
    change.per_diem_rates ? undefined : ".",
  );
  const changes = changesBetween(flattened(before), flattened(after));
  if (Object.keys(changes).length === 0) return before;
  if (
    changes.home_currency &&
    (await tx.payRun.findFirst({ where: { status: { not: "cancelled" } }, select: { seq: true } }))
  ) {
    const why = `Pay runs have been made in ${before.home_currency}, so the home currency is fixed.`;
    throw conflict("currency_fixed", why, { home_currency: why });
  }
  if (
    changes.home_currency &&
    (await tx.receipt.findFirst({ where: { charged: { not: null } }, select: { seq: true } }))
  ) {
    const why = `Some expenses say what a card charged in ${before.home_currency}. Clear that before changing the home currency.`;
    throw conflict("currency_fixed", why, { home_currency: why });
  }
  if (changes.home_currency && (await tx.adjustment.findFirst({ select: { seq: true } }))) {
    const why = `Balances have been adjusted in ${before.home_currency}, so the home currency is fixed.`;
    throw conflict("currency_fixed", why, { home_currency: why });
  }

  const bank = payingAccountSchema.parse(after);
  await tx.company.update({
    where: COMPANY,
    data: {
      name: after.company_name,
      homeCurrency: after.home_currency,
      allowSelfApproval: after.allow_self_approval,
      categories: JSON.stringify(after.categories),
      options: JSON.stringify(optionsSchema.parse(after)),
      bankDetails: Object.values(bank).some(Boolean) ? encrypt(JSON.stringify(bank), "company") : null,
    },
  });
  for (const name of ["iban", "routing_number"] as const) {
    if (changes[name])
      changes[name] = { from: before[name] && masked(before[name]), to: after[name] && masked(after[name]) };
  }
  unit.noteSettings(after);
  unit.causes.push(...causesOf(before, after));
  await record(tx, actor, { subject: "company", subjectId: "company", action: "settings_changed", changes });
  return after;
}
