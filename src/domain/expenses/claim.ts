import type { Allowance } from "../allowances/allowance";
import type { FieldErrors } from "../errors/errors";
import { negated } from "../money/arithmetic";
import type { AnswerName } from "./fields";
import { splitLines, owedOf, taxOf, type PaidBy, type TypedLine } from "./lines";

/** What a person states about an expense. Money is in minor units, and all of it is negative in a refund. */
export interface Claim {
  /** A draft's unknown merchant and date are "", and its unknown amount is null. */
  merchant: string;
  amount: number | null;
  isRefund: boolean;
  currency: string;
  expenseDate: string;
  category: string;
  description: string;
  tax: number | null;
  /** What a foreign expense really cost, in the home currency. */
  charged: number | null;
  project: string;
  trip: string;
  paidBy: PaidBy;
  /** This is empty unless the expense is split or personal. */
  lines: TypedLine[];
  /** Mileage or a per diem, from which the amount was worked out. */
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

/** The fields that reading can fill in. */
export const READ_FIELDS = [...MAIN_FIELDS, "refund", "tax"] as const;
export type ReadField = (typeof READ_FIELDS)[number];

export const withSign = (size: number, { isRefund }: Pick<Claim, "isRefund">) => (isRefund ? negated(size) : size);

export const lacksReceipt = (claim: Claim, hasFile: boolean) => !claim.allowance && !hasFile;

/** What a claim still lacks before it can be sent. */
export function gapsOf(claim: Claim, hasFile: boolean): FieldErrors {
  return {
    ...(claim.merchant === "" && { merchant: "Give the merchant." }),
    ...(claim.amount === null && { amount: "Give the amount." }),
    ...(claim.expenseDate === "" && { expense_date: "Give the date." }),
    ...(lacksReceipt(claim, hasFile) &&
      claim.description === "" && { description: "Say what this was for, and why there is no receipt." }),
  };
}

/** A claim as the API gives it, with null for what is unknown. */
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
