// Converts between an expense and its form values. Do not import zod here: it would end up in the browser bundle.
import type { Meal } from "@/domain/allowances/meals";
import type { FieldErrors } from "@/domain/errors/errors";
import { READ_FIELDS } from "@/domain/expenses/claim";
import type { Edit, Expense } from "@/domain/expenses/expense";
import { CLAIM_FIELDS, type NameWith, type ClaimField } from "@/domain/expenses/fields";
import { isPlain } from "@/domain/expenses/lines";
import { allocate, sum } from "@/domain/money/arithmetic";
import { decimalMarkOf, toDecimal } from "@/domain/money/money";
import { parseAmount, parseAmountOrZero } from "@/domain/money/typed-amount";

/**
 * One line of a split. A blank category, project or tax is derived from the expense. The first line's amount is not
 * typed: it is the total minus the other lines.
 */
export interface LineTexts {
  amount: string;
  category: string;
  project: string;
  tax: string;
  personal: boolean;
}

const TEXT_FIELDS = [
  ...CLAIM_FIELDS.filter((name) => name !== "refund" && name !== "lines"),
  ...(["distance", "vehicle", "place", "start", "end"] as const),
];
export type TextName = (typeof TEXT_FIELDS)[number];

export interface ClaimTexts extends Record<TextName, string> {
  kind: Expense["kind"];
  refund: boolean;
  lines: LineTexts[];
  provided: Record<string, Meal[]>;
}

export interface FormContext {
  locale: string;
  homeCurrency: string;
}

export const BLANK_LINE: LineTexts = { amount: "", category: "", project: "", tax: "", personal: false };

export const blankTexts = (currency: string, kind: Expense["kind"] = "receipt"): ClaimTexts => ({
  ...(Object.fromEntries(TEXT_FIELDS.map((name) => [name, ""])) as Record<TextName, string>),
  kind,
  currency,
  category: kind === "receipt" ? "other" : "travel",
  paid_by: "employee",
  refund: false,
  lines: [],
  provided: {},
});

export const moneyText = (minor: number | null, currency: string, locale: string) =>
  minor === null ? "" : toDecimal(Math.abs(minor), currency).replace(".", decimalMarkOf(locale));

function lineTextsOf({ lines, tax_cents: tax, category, project, currency }: Expense, locale: string): LineTexts[] {
  if (isPlain(lines)) return [];
  const shares =
    tax === null
      ? []
      : allocate(
          tax,
          lines.map((line) => line.amount_cents ?? 0),
        );
  const isTaxShared = lines.every((line, place) => line.tax_cents === shares[place]);
  return lines.map((line) => ({
    amount: moneyText(line.amount_cents, currency, locale),
    category: line.category === category ? "" : line.category,
    project: line.project === project ? "" : line.project,
    tax: isTaxShared ? "" : moneyText(line.tax_cents, currency, locale),
    personal: line.personal,
  }));
}

export const textsOf = (expense: Expense, { locale, homeCurrency }: FormContext): ClaimTexts => ({
  kind: expense.kind,
  merchant: expense.merchant ?? "",
  amount: moneyText(expense.amount_cents, expense.currency, locale),
  currency: expense.currency,
  expense_date: expense.expense_date ?? "",
  category: expense.category,
  description: expense.description,
  refund: expense.refund,
  tax: moneyText(expense.tax_cents, expense.currency, locale),
  charged: moneyText(expense.charged_cents, homeCurrency, locale),
  project: expense.project,
  trip: expense.trip,
  paid_by: expense.paid_by,
  lines: lineTextsOf(expense, locale),
  distance: expense.mileage?.distance.replace(".", decimalMarkOf(locale)) ?? "",
  vehicle: expense.mileage?.vehicle ?? "",
  place: expense.per_diem?.place ?? "",
  start: expense.per_diem?.start ?? "",
  end: expense.per_diem?.end ?? "",
  provided: expense.per_diem?.provided ?? {},
});

export const readAmount = (text: string, currency: string, locale: string) =>
  parseAmount(text, currency, decimalMarkOf(locale));

/** Returns the total minus the other lines, or null if any of the amounts cannot be parsed. */
export function firstLineAmount({ amount, currency, lines }: ClaimTexts, locale: string): number | null {
  const sizes = [amount, ...lines.slice(1).map((line) => line.amount || "0")].map((text) =>
    parseAmountOrZero(text, currency, decimalMarkOf(locale)),
  );
  const [whole, ...others] = sizes.map((size) => (size.ok ? size.value : NaN));
  const rest = (whole ?? NaN) - sum(others);
  return Number.isNaN(rest) ? null : rest;
}

/** Resolves an ambiguous distance such as "1,234" with the user's decimal mark, which the server does not know. */
function distanceOf(text: string, locale: string): string | number {
  const [, whole, mark, digits] = /^([1-9]\d{0,2})([.,])(\d{3})$/.exec(text.trim()) ?? [];
  return whole ? Number(`${whole}${mark === decimalMarkOf(locale) ? "." : ""}${digits}`) : text;
}

const REQUIRED_FIELD_ERRORS: Record<Expense["kind"], Partial<Record<TextName, string>>> = {
  receipt: { merchant: "Give the merchant.", expense_date: "Give the date." },
  mileage: { distance: "Give the distance.", expense_date: "Give the date." },
  per_diem: { start: "Give the first day.", end: "Give the last day." },
};

/** Validates the form. Returns the API values, with amounts in a locale-independent format, and any field errors. */
export function checkTexts(
  texts: ClaimTexts,
  { locale, homeCurrency }: FormContext,
): { values: Edit; errors: FieldErrors } {
  const { kind, currency, category, description, project, trip, expense_date, start, end } = texts;
  const errors: FieldErrors = {};
  for (const [name, why] of Object.entries(REQUIRED_FIELD_ERRORS[kind]))
    if (!texts[name as TextName].trim()) errors[name] = why;
  function money(name: string, text: string, inCurrency: string, isNeeded: boolean, about = ""): string {
    if (!isNeeded && !text.trim()) return "";
    const size = (isNeeded ? parseAmount : parseAmountOrZero)(text, inCurrency, decimalMarkOf(locale));
    if (!size.ok) errors[name] ??= about + size.why;
    return size.ok ? toDecimal(size.value, inCurrency) : "";
  }

  const rest = firstLineAmount(texts, locale);
  if (texts.lines.length > 0 && rest !== null && rest <= 0)
    errors.lines = "The other lines leave nothing for the first.";
  const lines = texts.lines.map((line, place) => ({
    ...line,
    amount:
      place === 0 ? toDecimal(rest ?? 0, currency) : money("lines", line.amount, currency, true, `Line ${place + 1}: `),
    tax: money("lines", line.tax, currency, false, `The tax of line ${place + 1}: `),
  }));
  const common = { category, description, project, trip, lines } satisfies Record<NameWith<"isOfAnyKind">, unknown>;
  if (kind === "mileage")
    return {
      errors,
      values: { ...common, expense_date, distance: distanceOf(texts.distance, locale), vehicle: texts.vehicle },
    };
  if (kind === "per_diem") {
    const provided = Object.fromEntries(Object.entries(texts.provided).filter(([day]) => day >= start && day <= end));
    return { errors, values: { ...common, place: texts.place, start, end, provided } };
  }
  const values = {
    ...common,
    merchant: texts.merchant,
    amount: money("amount", texts.amount, currency, true),
    currency,
    expense_date,
    refund: texts.refund,
    tax: money("tax", texts.tax, currency, false),
    charged: currency === homeCurrency ? "" : money("charged", texts.charged, homeCurrency, false),
    paid_by: texts.paid_by,
  } satisfies Record<ClaimField, unknown>;
  return { values, errors };
}

/** The lines of a split must add up to the amount, so these fields are always sent together. */
const MONEY = ["amount", "currency", "tax", "lines"];

/** Picks the named values for an edit, plus all the `MONEY` fields if one of them changed on a split expense. */
export function editOf(values: Edit, names: string[], hasLines: boolean): Edit {
  const sent = hasLines && names.some((name) => MONEY.includes(name)) ? [...names, ...MONEY] : names;
  return Object.fromEntries(Object.entries(values).filter(([name]) => sent.includes(name)));
}

/** The edit sent on submit: every field that can be read from a receipt, to confirm it, plus the fields typed in. */
export const confirmedEdit = (values: Edit, typed: Partial<ClaimTexts>, { lines }: ClaimTexts): Edit => ({
  ...editOf(values, [...READ_FIELDS], false),
  ...editOf(values, Object.keys(typed), lines.length > 0),
});
