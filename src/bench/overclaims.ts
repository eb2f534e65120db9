import { blankClaim } from "@/domain/expenses/claim";
import { withoutEndZeros } from "@/domain/money/money";
import { fromDecimal } from "@/domain/money/typed-amount";
import { evidenceObjections } from "@/domain/objections/evidence";
import { paperObjections } from "@/domain/objections/paper";
import { decimalPlacesOf } from "@/domain/reading/bill";
import type { Reading } from "@/domain/reading/reading";
import type { Labels } from "./labels";

/** The ways in which more than a total comes to be claimed, in minor units. */
function overclaimsOf(total: number, unit: number): number[] {
  const digits = String(total);
  const swapped = Number(digits.replace(/^(.)(.)/, "$2$1"));
  const firstRaised = total + 10 ** (digits.length - 1);
  const roundedUp = 10 * unit * (Math.floor(total / (10 * unit)) + 1);
  return [swapped, firstRaised, roundedUp, Math.round(total * 1.1), total * 10].filter((claim) => claim > total);
}

/** Whether the true claim is flagged, and for each overclaim whether it is. Null where the total is not labelled. */
export function flagsOn(reading: Reading, labels: Labels): { isTrueFlagged: boolean; caught: boolean[] } | null {
  const currency = labels.currency || (reading.currency ?? "USD");
  const total = fromDecimal(withoutEndZeros(labels.amount ?? "").replace("-", ""), currency);
  if (!total) return null;
  const sign = labels.amount?.startsWith("-") ? -1 : 1;
  function isFlagged(size: number): boolean {
    const claim = {
      ...blankClaim(currency),
      amount: sign * size,
      isRefund: sign < 0,
      expenseDate: labels.expense_date ?? "",
    };
    return paperObjections(claim, [reading]).length + evidenceObjections(claim, [reading]).length > 0;
  }
  return {
    isTrueFlagged: isFlagged(total),
    caught: overclaimsOf(total, 10 ** decimalPlacesOf(currency)).map(isFlagged),
  };
}
