import { payingAdvances } from "@/domain/balances/adjustment";
import type { Company } from "@/domain/company/company";
import { groupBy } from "@/domain/lists/group-by";
import { sum } from "@/domain/money/arithmetic";
import { referenceOf } from "@/domain/pay-runs/pay-run";
import type { StoredWarning } from "@/domain/pay-runs/warnings";
import { SERVICE_KEY, OPERATOR } from "@/domain/people/actor";
import type { Db } from "@/infra/db/client";
import type { PayRun } from "@/infra/db/generated/client";
import type { Contents } from "./plan";

/** No receipt and no approval stands behind an adjustment, so the run is where a second person sees it. */
export function adjustmentWarnings(
  { adjustments, lines, payees, people }: Contents,
  company: Company,
): StoredWarning[] {
  if (adjustments.length === 0) return [];
  const names = new Map([SERVICE_KEY, OPERATOR, ...people].map(({ key, name }) => [key, name]));
  const debts = groupBy(
    [...lines, ...adjustments].filter(({ amount }) => amount < 0),
    ({ payeeNumber }) => payeeNumber,
  );
  const ofPayee = groupBy(adjustments, ({ payeeNumber }) => payeeNumber);
  return payees.flatMap(({ number, employeeId }) => {
    const own = ofPayee.get(number) ?? [];
    const settling = own.filter(({ kind }) => kind === "repayment" || kind === "write_off");
    // A debt may be rejected after it was settled. What settled it would then be paid out.
    const excess = Math.max(0, sum([...settling, ...(debts.get(number) ?? [])].map(({ amount }) => amount)));
    return own.flatMap((line): StoredWarning[] => {
      const about = { amount: line.amount, by: names.get(line.createdBy) ?? line.createdBy };
      if (payingAdvances(own).includes(line))
        return [{ employee_id: employeeId, cause: { kind: "advance", ...about } }];
      const isWarned = settling.includes(line) && (excess > 0 || company.require_second_person);
      return isWarned
        ? [
            {
              employee_id: employeeId,
              cause: { kind: "adjustment", ...about, isWriteOff: line.kind === "write_off", excess },
            },
          ]
        : [];
    });
  });
}

export function ownersOfReturnedAdvances({ adjustments, people }: Contents): Contents["people"] {
  const returned = payingAdvances(adjustments).filter(({ isRepeat }) => isRepeat);
  return people.filter(({ key }) => returned.some(({ personKey }) => personKey === key));
}

/** `exported` are the cancelled runs whose bank file was taken. */
export async function exportedAdvances(
  db: Db,
  { adjustments, payees }: Contents,
  exported: Pick<PayRun, "seq" | "id" | "month">[],
): Promise<StoredWarning[]> {
  const warnings: StoredWarning[] = [];
  for (const { adjustmentSeq, kind, payeeNumber } of exported.length > 0 ? adjustments : []) {
    const where = { adjustmentSeq, kind: "advance", runSeq: { in: exported.map(({ seq }) => seq) } };
    const line = kind === "advance" ? await db.adjustmentLine.findFirst({ where, orderBy: { runSeq: "desc" } }) : null;
    const run = exported.find(({ seq }) => seq === line?.runSeq);
    const employee_id = payees.find(({ number }) => number === payeeNumber)?.employeeId ?? "";
    if (run)
      warnings.push({ employee_id, cause: { kind: "was_exported", run_id: run.id, reference: referenceOf(run) } });
  }
  return warnings;
}
