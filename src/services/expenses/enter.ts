import { blankClaim } from "@/domain/expenses/claim";
import type { Entry, Expense } from "@/domain/expenses/expense";
import { applyTyped } from "@/domain/expenses/typed-claim";
import { personKey, type Actor } from "@/domain/people/actor";
import { write } from "@/infra/db/client";
import { sha256 } from "@/infra/tokens";
import { calculateAllowance } from "../allowances/calculate";
import { companyOf } from "../company/company";
import { withSettledExpense } from "../settle/settle";
import { findByIdempotencyKey, insertExpense, type Retry } from "./insert";
import { presentExpense } from "./present";
import { parseOwnerAndDraft } from "./sender";

const sortKeys = (_: string, value: unknown) =>
  value && typeof value === "object" && !Array.isArray(value)
    ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
    : value;

/**
 * Hash the request, not the computed amount: rates can change between retries. The hash is stored, so its format must
 * not change.
 */
const requestHashOf = (given: object) => sha256(JSON.stringify(given, sortKeys));

/** Creates an expense that has no file: mileage, a per diem, or one whose receipt is lost. */
export function enterExpense(
  actor: Actor,
  entry: Entry,
  key?: string,
): Promise<{ expense: Expense; isRepeat: boolean }> {
  const { given, errors: otherErrors, ...sender } = parseOwnerAndDraft(actor, entry);
  const retry: Retry | undefined = key ? { key, hashes: [requestHashOf(given)] } : undefined;
  return write(async (tx) => {
    const earlier = await findByIdempotencyKey(tx, actor, retry);
    if (earlier) return { expense: presentExpense(actor, earlier), isRepeat: true };

    const company = await companyOf(tx);
    const homeCurrency = company.home_currency;
    const blank = { ...blankClaim(homeCurrency), ...(entry.kind !== "receipt" && { category: "travel" }) };
    const context = { tx, company, ownerKey: personKey(sender.employeeId), isSending: !sender.isDraft };
    const calculated = await calculateAllowance(entry.kind, blank, given, context, otherErrors);
    const claim = applyTyped(calculated, given, {
      homeCurrency,
      mayHaveGaps: sender.isDraft,
      hasFile: false,
      otherErrors,
    });
    const row = await withSettledExpense(tx, (unit) => insertExpense(unit, actor, { ...sender, claim }, retry));
    return { expense: presentExpense(actor, row), isRepeat: false };
  });
}
