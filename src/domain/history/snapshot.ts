// An expense as its history holds it, which is also what `verify` compares a row with. The API has a shape of its own.
import type { Claim } from "../expenses/claim";

/** What a field is until an entry names it. A new field needs its default here, or older entries would not verify. */
export const SNAPSHOT_DEFAULTS = { description: "" };

export const claimSnapshot = (claim: Claim) => ({
  merchant: claim.merchant || null,
  amount_cents: claim.amount || null,
  currency: claim.currency,
  expense_date: claim.expenseDate || null,
  category: claim.category,
  description: claim.description,
});
