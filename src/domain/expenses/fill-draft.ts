import { minorUnits } from "../money/currencies";
import { fromDecimal } from "../money/typed-amount";
import type { Combined } from "../reading/combine";
import { withSign, type Claim } from "./claim";
import type { ClaimField } from "./fields";

/** Resolves an ambiguous symbol such as "$" or "kr" to the home currency, if the symbol can mean it. */
const currencyFor = ({ currency, currencies, unsure }: Combined, homeCurrency: string) =>
  unsure.includes("currency") && currencies.includes(homeCurrency) && currencies.length > 2 ? homeCurrency : currency;

/**
 * Fills the fields that nobody has set with the values read from the receipts.
 * Returns the claim and those fields' names.
 */
export function fillDraft(
  draft: Claim,
  typed: ClaimField[],
  found: Combined,
  company: { home_currency: string; track_tax: boolean },
): { claim: Claim; filled: ClaimField[] } {
  const claim = { ...draft };
  const filled: ClaimField[] = [];
  function fill<Key extends keyof Claim>(name: ClaimField, key: Key, value: Claim[Key] | null) {
    if (value === null || typed.includes(name)) return;
    claim[key] = value;
    filled.push(name);
  }

  fill("merchant", "merchant", found.merchant);
  fill("expense_date", "expenseDate", found.expenseDate);
  // Leave the money alone if split lines must add up to the amount, or a charged amount depends on its currency.
  if (draft.lines.length > 0 || (draft.charged !== null && draft.amount !== null)) return { claim, filled };
  // Clear any tax from an earlier reading: it belongs to the total that was read with it.
  if (!typed.includes("tax")) claim.tax = null;

  // A currency with a different number of decimals would change the meaning of stored minor units.
  const currency = currencyFor(found, company.home_currency);
  const isReplaced = !typed.includes("amount") && currency && fromDecimal(found.amount ?? "", currency);
  const hasNoMoney = (draft.amount === null || isReplaced) && !claim.tax;
  const keepsMoney = hasNoMoney || (currency && minorUnits(currency) === minorUnits(draft.currency));
  if (keepsMoney && draft.charged === null) fill("currency", "currency", currency);
  const size = found.amount ? fromDecimal(found.amount, claim.currency) : null;
  // An amount that a person entered keeps its sign. A flag then reports that the receipt differs.
  const hasTypedMoney = typed.includes("amount") || Boolean(claim.tax) || draft.charged !== null;
  if (size && !hasTypedMoney && (found.isRefund || draft.isRefund)) fill("refund", "isRefund", found.isRefund);
  fill("amount", "amount", size && withSign(size, claim));

  const tax = found.tax === null ? null : Number(found.tax) && fromDecimal(found.tax, claim.currency);
  if (company.track_tax && tax !== null && size && Math.abs(claim.amount ?? 0) >= size && tax <= size)
    fill("tax", "tax", withSign(tax, claim));
  return { claim, filled };
}
