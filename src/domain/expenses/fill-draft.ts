import { minorUnits } from "../money/currencies";
import { fromDecimal } from "../money/typed-amount";
import type { Reading } from "../reading/reading";
import { withSign, type Claim, type ClaimField } from "./claim";

type Found = Pick<Reading, "merchant" | "expenseDate" | "amount" | "currency">;

/** A draft with what was read in each field that no person has set, and the names of those fields. */
export function fillDraft(draft: Claim, typed: ClaimField[], found: Found): { claim: Claim; filled: ClaimField[] } {
  const claim = { ...draft };
  const filled: ClaimField[] = [];
  function fill<Key extends keyof Claim>(name: ClaimField, key: Key, value: Claim[Key] | null) {
    if (value === null || typed.includes(name)) return;
    claim[key] = value;
    filled.push(name);
  }

  fill("merchant", "merchant", found.merchant);
  fill("expense_date", "expenseDate", found.expenseDate);
  // Lines add up to the amount as it is, and a charge belongs to its currency.
  if (draft.lines.length > 0 || (draft.charged !== null && draft.amount !== null)) return { claim, filled };

  // A currency with other decimals would change what a stored amount means.
  const isReplaced = !typed.includes("amount") && found.currency && fromDecimal(found.amount ?? "", found.currency);
  const hasNoMoney = (draft.amount === null || isReplaced) && !draft.tax;
  const keepsMoney = hasNoMoney || (found.currency && minorUnits(found.currency) === minorUnits(draft.currency));
  if (keepsMoney && draft.charged === null) fill("currency", "currency", found.currency);
  const size = found.amount ? fromDecimal(found.amount, claim.currency) : null;
  fill("amount", "amount", size && withSign(size, claim));
  return { claim, filled };
}
