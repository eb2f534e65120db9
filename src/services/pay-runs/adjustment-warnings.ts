import type { Company } from "@/domain/company/company";
import { groupBy } from "@/domain/lists/group-by";
import { sum } from "@/domain/money/arithmetic";
import type { StoredWarning } from "@/domain/pay-runs/warnings";
import { SERVICE_KEY, OPERATOR } from "@/domain/people/actor";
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
      if (line.kind === "advance") return [{ employee_id: employeeId, cause: { kind: "advance", ...about } }];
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
