import { z } from "zod";
import { invalid, type FieldErrors } from "../errors/errors";
import { formatMoney } from "../money/money";
import { parseAmount } from "../money/typed-amount";
import * as field from "../text/fields";
import { blankClaim, missingFieldErrors, withSign, type Claim } from "./claim";
import { FIELD_KEYS, FIELDS, type ClaimField } from "./fields";
import { PAYERS } from "./lines";
import { FieldReader, asNumber } from "./typed-fields";
import { faultOfLines, linesAsTyped, linesSchema, readLines, collapseSingleLine } from "./typed-lines";

export const claimFields = {
  merchant: field.line("merchant", 200).meta({ example: "Harbour Lane Cafe" }),
  amount: field.amount.meta({ description: "As a person writes it: 18.45, 1.234,56 or $5.", example: "18.45" }),
  currency: field.currency.meta({ description: "The company's currency if left out." }),
  expense_date: field.day,
  category: field.category.meta({ description: "`other` if left out." }),
  description: field.paragraph("description", 2000),
  refund: field.yesNo.describe("With true, money came back. Every amount is still typed without a sign."),
  tax: field.amount.describe("The VAT or sales tax within the amount."),
  charged: field.amount.describe("What a foreign expense really cost, in the home currency."),
  project: field.project.describe("What it is booked to."),
  trip: field.trip.describe("What it belongs with."),
  paid_by: field.oneOf(PAYERS),
  lines: linesSchema.describe("A split that adds up to the amount. An empty list undoes it."),
} satisfies Record<ClaimField, z.ZodType>;

export type TypedClaim = Partial<Record<ClaimField, unknown>>;

export interface Rules {
  homeCurrency: string;
  /** A draft may lack required fields, but a submitted claim may not. */
  mayHaveGaps: boolean;
  hasFile: boolean;
  /** These are reported in the same 422. */
  otherErrors?: FieldErrors;
}

/** Converts a claim back to input fields. */
export const asTyped = (claim: Claim, homeCurrency: string) =>
  ({
    merchant: claim.merchant,
    amount: asNumber(claim.amount, claim.currency),
    currency: claim.currency,
    expense_date: claim.expenseDate,
    category: claim.category,
    description: claim.description,
    refund: claim.isRefund,
    tax: asNumber(claim.tax, claim.currency),
    charged: asNumber(claim.charged, homeCurrency),
    project: claim.project,
    trip: claim.trip,
    paid_by: claim.paidBy,
    lines: linesAsTyped(claim),
  }) satisfies Required<TypedClaim>;

/** Returns errors for fields that contradict each other. */
export function contradictionsOf(claim: Claim): FieldErrors {
  const { amount, tax, currency } = claim;
  if (amount !== null && tax !== null && Math.abs(tax) > Math.abs(amount))
    return { tax: `The tax is above the amount of ${formatMoney(Math.abs(amount), currency)}, which includes it.` };
  const fault = faultOfLines(claim);
  return fault ? { lines: fault } : {};
}

/** A client may send back an allowance's computed values, but cannot change them. */
const computedFieldErrors = (base: Claim, claim: Claim): FieldErrors =>
  Object.fromEntries(
    FIELD_KEYS.filter((key) => !FIELDS[key].isOfAnyKind && base[key] !== claim[key]).map((key) => [
      FIELDS[key].name,
      `This cannot be set for ${base.allowance?.kind === "mileage" ? "mileage" : "a per diem"}, which is worked out from the company's rates.`,
    ]),
  );

const isValidInSomeCurrency = (typed: unknown) =>
  parseAmount(String(typed).replace(/\p{Sc}|[A-Z]{3}/gu, ""), "KWD", ".").ok;

/**
 * Applies input to a claim: an omitted field keeps its value, and a blank one is cleared.
 * Throws one 422 for all invalid fields.
 */
export function applyTyped(
  base: Claim,
  typed: TypedClaim,
  { homeCurrency, mayHaveGaps, hasFile, otherErrors }: Rules,
): Claim {
  const fields = new FieldReader(typed, {});
  const { errors } = fields;
  const blank = blankClaim(base.currency);
  const kept = asTyped(base, homeCurrency);
  const claim: Claim = {
    amount: base.amount,
    tax: base.tax,
    charged: base.charged,
    lines: base.lines,
    allowance: base.allowance,
    merchant: fields.read("merchant", claimFields.merchant, base.merchant, blank.merchant),
    isRefund: fields.read("refund", claimFields.refund, base.isRefund, blank.isRefund),
    currency: fields.read("currency", claimFields.currency, base.currency, blank.currency),
    expenseDate: fields.read("expense_date", claimFields.expense_date, base.expenseDate, blank.expenseDate),
    category: fields.read("category", claimFields.category, base.category, blank.category),
    description: fields.read("description", claimFields.description, base.description, blank.description),
    project: fields.read("project", claimFields.project, base.project, blank.project),
    trip: fields.read("trip", claimFields.trip, base.trip, blank.trip),
    paidBy: fields.read("paid_by", claimFields.paid_by, base.paidBy, blank.paidBy),
  };

  const signed = (size: number | null) => (size === null ? null : withSign(size, claim));
  claim.amount = signed(fields.money("amount", kept.amount, claim.currency, base.amount === 0));
  claim.tax = signed(fields.money("tax", kept.tax, claim.currency, true));
  const isForeign = claim.currency !== homeCurrency;
  claim.charged = signed(fields.money("charged", isForeign ? kept.charged : null, homeCurrency));
  if (claim.charged !== null && !isForeign && !errors.currency)
    errors.charged = `This is only for an expense in another currency than ${homeCurrency}.`;

  if (base.allowance) Object.assign(errors, computedFieldErrors(base, claim));

  // A fully personal expense stays fully personal when its amount changes.
  const keptLines =
    kept.lines.length === 1 && claim.amount
      ? [{ amount: asNumber(claim.amount, claim.currency), personal: true }]
      : kept.lines;
  const lines = readLines(fields.has("lines") ? typed.lines : errors.amount ? [] : keptLines, claim);
  if (lines.ok) claim.lines = lines.value;
  else errors.lines = lines.why;

  const isMoneyRead = ["amount", "tax", "lines", "currency"].every((name) => !errors[name]);
  const gaps = mayHaveGaps ? {} : missingFieldErrors(claim, hasFile);
  // If the currency is invalid, report an amount error only if the amount would be invalid in every currency.
  if (errors.currency && errors.amount && isValidInSomeCurrency(typed.amount ?? kept.amount)) {
    delete errors.amount;
    delete gaps.amount;
  }
  const all = { ...gaps, ...otherErrors, ...errors, ...(isMoneyRead && contradictionsOf(claim)) };
  if (Object.keys(all).length > 0) throw invalid(all);
  return collapseSingleLine(claim);
}
