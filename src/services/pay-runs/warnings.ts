import { createHash } from "node:crypto";
import { groupBy } from "@/domain/lists/group-by";
import { isOpen, type Objection } from "@/domain/objections/objection";
import { overLimits } from "@/domain/objections/policy";
import { warningsOfFlags } from "@/domain/objections/warnings";
import { referenceOf } from "@/domain/pay-runs/pay-run";
import type { WarningDetail, StoredWarnings, UsedRate } from "@/domain/pay-runs/warnings";
import { isInSepa } from "@/domain/people/bank-codes";
import type { BankDetails } from "@/domain/people/bank-details";
import { rateInDigits, type Rate } from "@/domain/rates/convert";
import { unusualRateChecker } from "@/domain/rates/unusual";
import { openBankDetails } from "@/infra/bank-details";
import { approvalTrail } from "@/infra/db/approval-queries";
import type { Db } from "@/infra/db/client";
import type { Owner } from "@/infra/db/people-queries";
import { ratesAround } from "@/infra/db/rate-queries";
import { latestRunsOf, flagsForFinance, approvalTermsOf } from "@/infra/db/warning-queries";
import { inSlices, mapInSlices } from "@/infra/slices";
import { selfApprover } from "../approvals/second-person";
import { companyOf } from "../company/company";
import { loadRateSetters } from "../rates/setters";
import { exportedAt } from "./exported";
import type { Plan, Source } from "./plan";

type Warnings = StoredWarnings["warnings"];

/** Banks ignore leading zeros in an account number. */
const accountsOf = ({ iban, routing_number: routing, account_number: number }: BankDetails) =>
  [iban, number && `${routing} ${number.replace(/^0+/, "")}`].filter((account) => account !== null);

const hasPayableAccount = ({ iban, account_number }: BankDetails, currency: string) =>
  currency === "EUR" ? isInSepa(iban ?? "") : currency !== "USD" || account_number !== null;

/** Accounts are compared across all people, because the other holder of a shared account may not be in this run. */
async function payeeWarnings({ people, payees, currency }: Plan): Promise<Warnings> {
  const banked = await mapInSlices(people, (person) => ({
    person,
    bank: openBankDetails(person.bankDetails, person.key),
  }));
  const holders = groupBy(
    banked.flatMap(({ person, bank }) => accountsOf(bank).map((account) => ({ account, person }))),
    ({ account }) => account,
  );
  const paid = new Set(payees.filter(({ total }) => total > 0n).map(({ personKey }) => personKey));
  return banked
    .filter(({ person }) => paid.has(person.key))
    .flatMap(({ person, bank }) => {
      const details: WarningDetail[] = [];
      const accounts = accountsOf(bank);
      const [other] = accounts.flatMap(
        (account) => holders.get(account)?.find((holder) => holder.person !== person)?.person ?? [],
      );
      if (accounts.length > 0 && (person.bankChangedAt || person.bankEnteredBy))
        details.push({ kind: "account_changed", by: person.bankEnteredBy });
      if (other) details.push({ kind: "shared_account", other: `${other.name} (${other.employeeId})` });
      if (!hasPayableAccount(bank, currency)) details.push({ kind: "no_account" });
      if (!person.active) details.push({ kind: "inactive" });
      return details.map((cause) => ({ employee_id: person.employeeId, cause }));
    });
}

/** The returned checker also adds each stored rate that it sees to `used`. */
async function loadRateChecker(
  db: Db,
  { included, currency: home }: Plan,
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
  const judged = new Map<Rate, { shown: UsedRate; expected?: string; setters: string[] }>();
  return ({ row: { currency, ownerKey }, rate }) => {
    if (!rate || currency === home) return [];
    const verdict = judged.get(rate) ?? {
      shown: { currency, date: rate.date, rate: rateInDigits(rate) },
      expected: judge(currency, rate),
      setters: rate.parts?.flatMap(settersOf) ?? [],
    };
    judged.set(rate, verdict);
    const { shown, expected, setters } = verdict;
    if (rate.parts) used.set(`${currency} ${shown.date} ${shown.rate}`, shown);
    return [
      ...(expected ? [{ kind: "unusual_rate", ...shown, expected } as const] : []),
      ...(setters.includes(ownerKey) ? [{ kind: "own_rate", ...shown } as const] : []),
    ];
  };
}

const RUN = { seq: true, id: true, month: true, currency: true } as const;

async function cancelledAfterExport(db: Db) {
  const runs = [];
  for (const run of await db.payRun.findMany({ where: { status: "cancelled" }, select: RUN }))
    if (await exportedAt(db, run)) runs.push(run);
  return runs;
}

async function lastReturn(db: Db, { key, bankDetails }: Owner): Promise<WarningDetail> {
  const { run, ...then } = await db.payee.findFirstOrThrow({
    where: { personKey: key, returnedAt: { not: null } },
    orderBy: { runSeq: "desc" },
    select: { bankDetails: true, run: { select: RUN } },
  });
  return {
    kind: "returned",
    run_id: run.id,
    reference: referenceOf(run),
    is_same_account: then.bankDetails === bankDetails,
  };
}

/** Returns everything that finance should check before paying this plan. */
export async function warningsFor(db: Db, plan: Plan): Promise<StoredWarnings> {
  const warnings = await payeeWarnings(plan);
  const company = await companyOf(db);
  const exported = await cancelledAfterExport(db);
  const used = new Map<string, UsedRate>();
  const returns = new Map<Owner, WarningDetail>();
  const checkRate = await loadRateChecker(db, plan, used);
  const hasLimits = Object.keys(company.category_limits).length > 0;
  for await (const some of inSlices(plan.included)) {
    const seqs = some.map(({ row }) => row.seq);
    const flags = await flagsForFinance(db, seqs);
    const terms = await approvalTermsOf(db, [...flags.keys()]);
    const trail = await approvalTrail(
      db,
      some.map(({ row }) => row.id),
    );
    const lastExported = await latestRunsOf(
      db,
      seqs,
      exported.map(({ seq }) => seq),
    );
    for (const { row, lines, rate, owner } of some) {
      const details = checkRate({ row, lines, rate });
      const by = selfApprover(row, plan.currency, trail.get(row.id));
      const run = exported.find(({ seq }) => seq === lastExported.get(row.seq));
      const ownFlags = flags.get(row.seq);
      if (ownFlags) {
        const isAutomatic = typeof terms.get(row.seq)?.autoAmount === "number";
        details.push(...warningsOfFlags(ownFlags, { isAutomatic, isSplit: row.isSplit }));
      }
      const isAnswered = (breach: Objection) =>
        ownFlags?.some((flag) => !isOpen(flag) && flag.detail === JSON.stringify(breach));
      const breaches = rate && hasLimits ? overLimits({ ...row, lines, project: "", tax: null }, rate, company) : [];
      for (const { amount, limit, category } of breaches.filter((breach) => !isAnswered(breach)))
        details.push({ kind: "over_limit", amount, limit, category });
      if (by) details.push({ kind: "one_person", by });
      if (run) details.push({ kind: "was_exported", run_id: run.id, reference: referenceOf(run) });
      if (row.returnedFrom !== null) {
        const cause = returns.get(owner) ?? (await lastReturn(db, owner));
        returns.set(owner, cause);
        details.push(cause);
      }
      for (const cause of details) warnings.push({ employee_id: owner.employeeId, receipt_id: row.id, cause });
    }
  }
  return { warnings, rates: [...used].sort().map(([, rate]) => rate) };
}

/** A hash of the warnings, so that an acknowledgement cannot cover a warning that appeared later. */
export const warningsId = ({ warnings }: StoredWarnings) =>
  createHash("sha256").update(JSON.stringify(warnings)).digest("hex").slice(0, 16);
