import type { ReadField, publicClaim } from "@/domain/expenses/claim";
import type { FieldErrors } from "@/domain/errors/errors";
import { decimalMarkOf, toDecimal } from "@/domain/money/money";
import { parseAmount } from "@/domain/money/typed-amount";

/** A claim as its form shows it. */
export type ClaimTexts = Record<ReadField, string>;

export const textsOf = (expense: ReturnType<typeof publicClaim>, locale: string): ClaimTexts => ({
  merchant: expense.merchant ?? "",
  amount: expense.amount_cents
    ? toDecimal(expense.amount_cents, expense.currency).replace(".", decimalMarkOf(locale))
    : "",
  currency: expense.currency,
  expense_date: expense.expense_date ?? "",
  category: expense.category,
  description: expense.description,
});

/** Not made from `blankClaim`, whose file would bring zod to the phone. */
export const blankTexts = (currency: string): ClaimTexts => ({
  merchant: "",
  amount: "",
  currency,
  expense_date: "",
  category: "other",
  description: "",
});

export const readAmount = ({ amount, currency }: ClaimTexts, locale: string) =>
  parseAmount(amount, currency, decimalMarkOf(locale));

/** The form's texts as the API takes them, the amount in a spelling that needs no locale, and what stops them being sent. */
export function checkTexts(texts: ClaimTexts, locale: string): { values: ClaimTexts; errors: FieldErrors } {
  const amount = readAmount(texts, locale);
  return {
    values: { ...texts, amount: amount.ok ? toDecimal(amount.value, texts.currency) : "" },
    errors: {
      ...(!texts.merchant.trim() && { merchant: "Give the merchant." }),
      ...(!amount.ok && { amount: amount.why }),
      ...(!texts.expense_date && { expense_date: "Give the date." }),
    },
  };
}
