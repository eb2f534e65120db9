import type { Claim } from "../expenses/claim";
import type { Charge } from "../statements/statement";
import { merchantIn } from "./descriptor";

/**
 * Returns the draft updated with the card's actual charge.
 * A split keeps its amount, since it is unknown which part the difference belongs to.
 */
export function withRealCharge(claim: Claim, line: Charge, home: string, keepsAmount: boolean): Claim {
  const next = { ...claim };
  if (claim.amount === null)
    Object.assign(next, {
      amount: line.originalAmount ?? line.amount,
      currency: line.originalCurrency ?? line.currency,
      isRefund: line.amount < 0,
      tax: null,
    });
  next.merchant ||= merchantIn(line.description);
  next.expenseDate ||= line.date;
  if (next.isRefund !== line.amount < 0) return next;
  if (next.currency === line.currency && !keepsAmount && claim.lines.length === 0) next.amount = line.amount;
  if (Math.abs(next.tax ?? 0) > Math.abs(next.amount ?? 0)) next.tax = null;
  if (next.currency === home) next.charged = null;
  else if (line.currency === home) next.charged = line.amount;
  return next;
}
