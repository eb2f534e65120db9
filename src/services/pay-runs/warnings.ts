import { createHash } from "node:crypto";
import { isOpen, type Objection } from "@/domain/objections/objection";
import { overLimits } from "@/domain/objections/policy";
import { copiesIn, warningsOfFlags } from "@/domain/objections/warnings";
import { referenceOf } from "@/domain/pay-runs/pay-run";
import type { WarningDetail, StoredWarnings, UsedRate } from "@/domain/pay-runs/warnings";
import { approvalTrail } from "@/infra/db/approval-queries";
import type { Db } from "@/infra/db/client";
import type { Payable } from "@/infra/db/pay-run-queries";
import type { Owner } from "@/infra/db/people-queries";
import { latestRunsOf, flagsForFinance, approvalTermsOf } from "@/infra/db/warning-queries";
import { inSlices } from "@/infra/slices";
import { selfApprover } from "../approvals/second-person";
import { companyOf } from "../company/company";
import { adjustmentWarnings, exportedAdvances, ownersOfReturnedAdvances } from "./adjustment-warnings";
import { droppedWarnings } from "./dropped-warnings";
import { exportedAt } from "./exported";
import { mileageWarnings } from "./mileage-warnings";
import { payeeWarnings } from "./payee-warnings";
import type { Contents } from "./plan";
import { loadRateChecker, revalued } from "./rate-warnings";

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
export async function warningsFor(db: Db, plan: Contents): Promise<StoredWarnings> {
  const company = await companyOf(db);
  const warnings = [
    ...(await payeeWarnings(plan)),
    ...adjustmentWarnings(plan, company),
    ...(await droppedWarnings(db, plan, company)),
    ...(await mileageWarnings(db, plan, company)),
  ];
  const exported = await cancelledAfterExport(db);
  warnings.push(...(await exportedAdvances(db, plan, exported)));
  for (const owner of ownersOfReturnedAdvances(plan))
    warnings.push({ employee_id: owner.employeeId, cause: await lastReturn(db, owner) });
  const used = new Map<string, UsedRate>();
  const returns = new Map<Owner, WarningDetail>();
  const checkRate = await loadRateChecker(db, plan, used);
  const mayBeLimited = ({ isSplit, category }: Payable) => isSplit || Object.hasOwn(company.category_limits, category);
  for await (const some of inSlices(plan.included)) {
    const seqs = some.map(({ row }) => row.seq);
    const flags = await flagsForFinance(db, seqs);
    const terms = await approvalTermsOf(
      db,
      some.flatMap(({ row }) => (flags.has(row.seq) || row.currency !== plan.currency ? row.seq : [])),
    );
    const trail = await approvalTrail(
      db,
      some.map(({ row }) => row.id),
    );
    const lastExported = await latestRunsOf(
      db,
      [...seqs, ...(exported.length > 0 ? [...flags.values()].flatMap(copiesIn) : [])],
      exported.map(({ seq }) => seq),
    );
    for (const { row, lines, rate, owner } of some) {
      const details = [
        ...checkRate({ row, lines, rate }),
        ...revalued({ row, lines, rate }, terms.get(row.seq), company),
      ];
      const by = selfApprover({ ...row, lines }, plan.currency, trail.get(row.id));
      const ownFlags = flags.get(row.seq);
      const inFile = [row.seq, ...copiesIn(ownFlags)].find((seq) => lastExported.has(seq));
      const run = exported.find(({ seq }) => seq === lastExported.get(inFile ?? row.seq));
      if (ownFlags) {
        const isAutomatic = typeof terms.get(row.seq)?.autoAmount === "number";
        details.push(...warningsOfFlags(ownFlags, { isAutomatic, isSplit: row.isSplit }));
      }
      const isAnswered = (breach: Objection) =>
        ownFlags?.some((flag) => !isOpen(flag) && flag.detail === JSON.stringify(breach));
      const breaches =
        rate && mayBeLimited(row) ? overLimits({ ...row, lines, project: "", tax: null }, rate, company) : [];
      for (const { amount, limit, category } of breaches.filter((breach) => !isAnswered(breach)))
        details.push({ kind: "over_limit", amount, limit, category });
      if (by) details.push({ kind: "one_person", by });
      if (run) {
        const cause = { kind: "was_exported", run_id: run.id, reference: referenceOf(run) } as const;
        details.push(inFile === row.seq ? cause : { ...cause, isCopy: true });
      }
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
