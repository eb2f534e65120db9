import { checkedPerDiemRates, paddedMileageRates } from "@/domain/allowances/rates";
import {
  THRESHOLDS,
  optionsSchema,
  payingAccountSchema,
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
import { endManagerSteps } from "@/infra/db/approval-queries";
import { read, write, type Db } from "@/infra/db/client";
import { enqueue } from "@/infra/queue/queue";
import { encrypt } from "@/infra/secret";
import { companyOf, COMPANY } from "../company/company";
import { record } from "../history/record";

const POLICY = ["category_limits", "max_age_days", "description_required", "home_currency"];

export function getSettings(actor: Actor): Promise<Company> {
  requirePermission(actor, "manage:company");
  return companyOf(read());
}

export function changeSettings(actor: Actor, change: CompanyChange): Promise<Company> {
  requirePermission(actor, "manage:company");
  return write((tx) => saveSettings(tx, actor, change));
}

/** Flags follow the policy and the rates, in the background. */
export const queuePolicyCheck = (tx: Db) =>
  enqueue(tx, { kind: "policy", subject: "of open expenses", priority: "whenever" });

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

/** As the history holds it. */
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

export async function saveSettings(tx: Db, actor: Actor, change: CompanyChange): Promise<Company> {
  const before = await companyOf(tx);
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
  if (changes.manager_approval && !after.manager_approval) await endManagerSteps(tx);
  if (POLICY.some((name) => name in changes)) await queuePolicyCheck(tx);
  await record(tx, actor, { subject: "company", subjectId: "company", action: "settings_changed", changes });
  return after;
}
