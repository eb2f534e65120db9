import { monthOf } from "@/domain/dates/calendar";
import type { Claim } from "@/domain/expenses/claim";
import { CLAIM_FIELDS } from "@/domain/expenses/fields";
import { merchantKey } from "@/domain/expenses/merchant";
import { parseAllowance } from "./allowance-queries";
import type { ExpenseRow } from "./expense-rows";

export const claimOf = (row: Pick<ExpenseRow, keyof Claim | "kind">): Claim => ({
  merchant: row.merchant,
  amount: row.amount === 0 && row.kind === "receipt" ? null : row.amount,
  isRefund: row.isRefund,
  currency: row.currency,
  expenseDate: row.expenseDate,
  category: row.category,
  description: row.description,
  tax: row.tax,
  charged: row.charged,
  project: row.project,
  trip: row.trip,
  paidBy: row.paidBy,
  lines: row.lines,
  allowance: parseAllowance(row.allowance),
});

/** An unknown amount is stored as 0, so that every sort pages by a plain comparison. Only an allowance can truly come to 0. */
export const claimColumns = ({ lines, allowance, amount, ...claim }: Claim) => ({
  amount: amount ?? 0,
  kind: allowance?.kind ?? ("receipt" as const),
  allowance: allowance && JSON.stringify(allowance),
  isSplit: lines.length > 0,
  expenseMonth: monthOf(claim.expenseDate),
  merchantKey: merchantKey(claim.merchant),
  ...claim,
});

export const fieldsIn = (names: string) => CLAIM_FIELDS.filter((name) => names.split(" ").includes(name));
