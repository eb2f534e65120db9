import type { Company } from "@/domain/company/company";
import { homeValue } from "@/domain/expenses/home-value";
import { fromDecimal } from "@/domain/money/typed-amount";
import type { UsedRate, WarningDetail } from "@/domain/pay-runs/warnings";
import { rateInDigits, type Rate } from "@/domain/rates/convert";
import { unusualRateChecker } from "@/domain/rates/unusual";
import type { Db } from "@/infra/db/client";
import { ratesAround, rateFinder } from "@/infra/db/rate-queries";
import type { ApprovalTerms } from "@/infra/db/warning-queries";
import { loadRateSetters } from "../rates/setters";
import type { Source } from "./items";
import type { Contents } from "./plan";

/** The returned checker also adds each stored rate that it sees to `used`. */
export async function loadRateChecker(
  db: Db,
  { included, currency: home }: Contents,
  used: Map<string, UsedRate>,
): Promise<(source: Source) => WarningDetail[]> {
  const days = [
    ...new Set(included.flatMap(({ row, rate }) => (rate && row.currency !== home ? rate.date : []))),
  ].sort();
  const first = days[0];
  const last = days.at(-1);
  if (!first || !last) return () => [];
  const judge = unusualRateChecker(await ratesAround(db, first, last), home);
  const settersOf = await loadRateSetters(db);
  // A charge is paid as it was typed, but the day's rate is what it was checked by.
  const findRate = rateFinder(db, home);
  const checkedBy = new Map<number, Rate | null>();
  for (const { row } of included)
    if (row.charged !== null) checkedBy.set(row.seq, await findRate(row.currency, row.expenseDate));
  const judged = new Map<Rate, { shown: UsedRate; expected?: string; setters: string[] }>();
  return ({ row: { seq, currency, ownerKey }, rate }) => {
    if (!rate || currency === home) return [];
    const verdict = judged.get(rate) ?? {
      shown: { currency, date: rate.date, rate: rateInDigits(rate) },
      expected: judge(currency, rate),
      setters: rate.parts?.flatMap(settersOf) ?? [],
    };
    judged.set(rate, verdict);
    const { shown, expected, setters } = verdict;
    if (rate.parts) used.set(`${currency} ${shown.date} ${shown.rate}`, shown);
    const dayRate = checkedBy.get(seq);
    const own = setters.includes(ownerKey) ? rate : dayRate?.parts?.flatMap(settersOf).includes(ownerKey) && dayRate;
    return [
      ...(expected ? [{ kind: "unusual_rate", ...shown, expected } as const] : []),
      ...(own ? [{ kind: "own_rate", currency, date: own.date, rate: rateInDigits(own) } as const] : []),
    ];
  };
}

/** A rate that was corrected after the approval may lift a foreign expense above what that approval was good for. */
export function revalued({ row, rate }: Source, terms: ApprovalTerms | undefined, company: Company): WarningDetail[] {
  const home = company.home_currency;
  if (!terms || !rate || row.currency === home) return [];
  const amount = Math.abs(homeValue(row, [], home, rate)?.business ?? 0);
  const isAutomatic = terms.autoAmount !== null;
  const most = isAutomatic ? company.auto_approve_below : terms.steps === 1 ? terms.secondAbove : null;
  const limit = most === null ? Infinity : (fromDecimal(most, home) ?? 0);
  return amount > Math.max(limit, terms.autoAmount ?? 0) ? [{ kind: "revalued", amount, limit, isAutomatic }] : [];
}
