import type { Allowance } from "../allowances/allowance";
import type { FieldErrors } from "../errors/errors";
import { negated } from "../money/arithmetic";
import type { AnswerName } from "./fields";
import { splitLines, owedOf, taxOf, type PaidBy, type TypedLine } from "./lines";

/** The fields that a person enters for an expense. Amounts are in minor units, and all are negative in a refund. */
export interface Claim {
  /** In a draft, an unknown merchant or date is "", and an unknown amount is null. */
  merchant: string;
  amount: number | null;
  isRefund: boolean;
  currency: string;
  expenseDate: string;
  category: string;
  description: string;
  tax: number | null;
  /** What was actually charged for a foreign expense, in the home currency. */
  charged: number | null;
  project: string;
  trip: string;
  paidBy: PaidBy;
  /** This is empty unless the expense is split or personal. */
  lines: TypedLine[];
  /** The mileage or per diem from which the amount was computed. */
  allowance: Allowance | null;
}

export const blankClaim = (currency: string): Claim => ({
  merchant: "",
  amount: null,
  isRefund: false,
  currency,
  expenseDate: "",
  category: "other",
  description: "",
  tax: null,
  charged: null,
  project: "",
  trip: "",
  paidBy: "employee",
  lines: [],
  allowance: null,
});

/** The fields that every form has. */
export const MAIN_FIELDS = ["merchant", "amount", "currency", "expense_date", "category", "description"] as const;

/** The fields that can be filled in by reading the receipt. */
export const READ_FIELDS = [...MAIN_FIELDS, "refund", "tax"] as const;
export type ReadField = (typeof READ_FIELDS)[number];

export const withSign = (size: number, { isRefund }: Pick<Claim, "isRefund">) => (isRefund ? negated(size) : size);

export const lacksReceipt = (claim: Claim, hasFile: boolean) => !claim.allowance && !hasFile;

/** Returns an error for each required field that is missing. A claim with any cannot be submitted. */
export function missingFieldErrors(claim: Claim, hasFile: boolean): FieldErrors {
  return {
    ...(claim.merchant === "" && { merchant: "Give the merchant." }),
    ...(claim.amount === null && { amount: "Give the amount." }),
    ...(claim.expenseDate === "" && { expense_date: "Give the date." }),
    ...(lacksReceipt(claim, hasFile) &&
      claim.description === "" && { description: "Say what this was for, and why there is no receipt." }),
  };
}

/** Returns a claim in the API's format, with null for unknown values. */
export function publicClaim(claim: Claim) {
  const lines = splitLines(claim);
  return {
    merchant: claim.merchant || null,
    amount_cents: claim.amount,
    currency: claim.currency,
    expense_date: claim.expenseDate || null,
    category: claim.category,
    description: claim.description,
    refund: claim.isRefund,
    tax_cents: taxOf(claim),
    charged_cents: claim.charged,
    project: claim.project,
    trip: claim.trip,
    paid_by: claim.paidBy,
    lines: lines.map(({ amount, category, project, tax, personal }) => ({
      amount_cents: claim.amount === null ? null : amount,
      category,
      project,
      tax_cents: tax,
      personal,
    })),
    owed_cents: claim.amount === null ? null : owedOf(lines, claim.paidBy),
  } satisfies Record<AnswerName | "owed_cents", unknown>;
}
