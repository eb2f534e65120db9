import type { Claim, ClaimField } from "./claim";
import { minorUnits } from "../money/currencies";
import type { Reading } from "../reading/reading";
import { fromDecimal } from "../money/typed-amount";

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
  // A currency with other decimals would change what a typed amount means.
  const keepsAmount =
    draft.amount === 0 || (found.currency && minorUnits(found.currency) === minorUnits(draft.currency));
  if (keepsAmount) fill("currency", "currency", found.currency);
  fill("amount", "amount", found.amount ? fromDecimal(found.amount, claim.currency) : null);
  return { claim, filled };
}
