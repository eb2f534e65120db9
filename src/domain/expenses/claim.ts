import { z } from "zod";
import { invalid, type FieldErrors } from "../errors/errors";
import * as field from "../text/fields";
import { toDecimal } from "../money/money";
import { parseAmount } from "../money/typed-amount";

/** What a person states about an expense. A draft's unknown merchant and date are "", its unknown amount 0. */
export interface Claim {
  merchant: string;
  amount: number;
  currency: string;
  expenseDate: string;
  category: string;
  description: string;
}

export const blankClaim = (currency: string): Claim => ({
  merchant: "",
  amount: 0,
  currency,
  expenseDate: "",
  category: "other",
  description: "",
});

export const claimFields = {
  merchant: field.line("merchant", 200).meta({ example: "Harbour Lane Cafe" }),
  amount: z
    .union([z.string(), z.number()], "Write the amount like 18.45.")
    .meta({ description: "As a person writes it: 18.45, 1.234,56 or $5.", example: "18.45" }),
  currency: field.currency.meta({ description: "The company's currency if left out." }),
  expense_date: field.day,
  category: field.category.meta({ description: "`other` if left out." }),
  description: field.paragraph("description", 2000),
};

export type ClaimField = keyof typeof claimFields;
export const CLAIM_FIELDS = Object.keys(claimFields) as ClaimField[];
export type TypedClaim = Partial<Record<ClaimField, unknown>>;

export const isBlank = (value: unknown) => value === null || (typeof value === "string" && value.trim() === "");

/** What a claim still lacks before it can be sent. */
export function gapsOf(claim: Claim): FieldErrors {
  return {
    ...(claim.merchant === "" && { merchant: "Give the merchant." }),
    ...(claim.amount === 0 && { amount: "Give the amount." }),
    ...(claim.expenseDate === "" && { expense_date: "Give the date." }),
  };
}

/**
 * Lays typed fields over a claim: one left out keeps its value, and a blank one is cleared.
 * Throws one 422 for all bad fields, `otherErrors` among them.
 */
export function applyTyped(base: Claim, typed: TypedClaim, complete: boolean, otherErrors: FieldErrors = {}): Claim {
  const errors = { ...otherErrors };
  const blank = blankClaim(base.currency);

  function read<Value>(name: ClaimField, schema: z.ZodType<Value>, kept: Value, cleared: Value): Value {
    if (typed[name] === undefined) return kept;
    if (isBlank(typed[name])) return cleared;
    const result = schema.safeParse(typed[name]);
    if (result.success) return result.data;
    errors[name] = result.error.issues[0]?.message ?? "This is not valid.";
    return kept;
  }

  const claim: Claim = {
    merchant: read("merchant", claimFields.merchant, base.merchant, blank.merchant),
    amount: 0,
    currency: read("currency", claimFields.currency, base.currency, blank.currency),
    expenseDate: read("expense_date", claimFields.expense_date, base.expenseDate, blank.expenseDate),
    category: read("category", claimFields.category, base.category, blank.category),
    description: read("description", claimFields.description, base.description, blank.description),
  };

  // A kept amount is read again, so that 15.00 stays fifteen when the currency changes to one without cents.
  const kept = base.amount === 0 ? "" : toDecimal(base.amount, base.currency);
  const written = read("amount", claimFields.amount, kept, "");
  if (written !== "" && !errors.amount) {
    const isExact = typed.amount === undefined || typeof written === "number";
    const amount = parseAmount(String(written), claim.currency, isExact ? "." : undefined);
    if (amount.ok) claim.amount = amount.value;
    // Without a currency to go by, only what is wrong in every currency is reported.
    else if (!errors.currency || !suitsSomeCurrency(String(written))) errors.amount = amount.why;
  }

  const all = { ...(complete && gapsOf(claim)), ...errors };
  if (Object.keys(all).length > 0) throw invalid(all);
  return claim;
}

const suitsSomeCurrency = (written: string) => parseAmount(written.replace(/\p{Sc}|[A-Z]{3}/gu, ""), "KWD", ".").ok;

/** A claim under the API's names, with null for what is unknown. */
export const publicClaim = (claim: Claim) => ({
  merchant: claim.merchant || null,
  amount_cents: claim.amount || null,
  currency: claim.currency,
  expense_date: claim.expenseDate || null,
  category: claim.category,
  description: claim.description,
});

/** A claim as someone would have typed it. Its amounts are numbers, which have only one reading. */
export const asTyped = (claim: Claim): Required<TypedClaim> => ({
  merchant: claim.merchant,
  amount: claim.amount ? Number(toDecimal(claim.amount, claim.currency)) : "",
  currency: claim.currency,
  expense_date: claim.expenseDate,
  category: claim.category,
  description: claim.description,
});
