// Declares each claim field once. Generic code iterates over this table.
// Field-specific code takes its types from it, so the compiler reports every place that misses a new field.
import type { Claim } from "./claim";

interface Field {
  /** Its name in requests and forms. */
  name: string;
  /** Its name in API responses and in the history. */
  answerName: string;
  /** Free text is searchable. Erasing a person leaves it in place, since it is part of the accounting records. */
  isFreeText: boolean;
  isFilter: boolean;
  /** The field can be entered for mileage and per diem too. The others are computed from the company's rates. */
  isOfAnyKind: boolean;
  /** The field is tied to one particular amount, and would be wrong for another. */
  isOfAmount: boolean;
  /** Changing the field invalidates a manager's approval. */
  restartsApproval: boolean;
}

const PLAIN = {
  isFreeText: false,
  isFilter: false,
  isOfAnyKind: false,
  isOfAmount: false,
  restartsApproval: false,
} as const;
const LABEL = { ...PLAIN, isFreeText: true, isFilter: true, isOfAnyKind: true } as const;
const MONEY = { ...PLAIN, isOfAmount: true, restartsApproval: true } as const;

/** Keyed by the field's property in `Claim`, which is also its column name. */
export const FIELDS = {
  merchant: { ...PLAIN, name: "merchant", answerName: "merchant", isFreeText: true },
  amount: { ...MONEY, name: "amount", answerName: "amount_cents" },
  currency: { ...MONEY, name: "currency", answerName: "currency", isFilter: true },
  expenseDate: { ...PLAIN, name: "expense_date", answerName: "expense_date" },
  category: { ...LABEL, name: "category", answerName: "category", isFreeText: false },
  description: { ...LABEL, name: "description", answerName: "description", isFilter: false },
  isRefund: { ...MONEY, name: "refund", answerName: "refund" },
  tax: { ...MONEY, name: "tax", answerName: "tax_cents", restartsApproval: false },
  charged: { ...MONEY, name: "charged", answerName: "charged_cents" },
  project: { ...LABEL, name: "project", answerName: "project" },
  trip: { ...LABEL, name: "trip", answerName: "trip" },
  paidBy: { ...MONEY, name: "paid_by", answerName: "paid_by", isFilter: true },
  lines: { ...MONEY, name: "lines", answerName: "lines", isOfAnyKind: true },
} as const satisfies Record<Exclude<keyof Claim, "allowance">, Field>;

type Fields = typeof FIELDS;
type Trait = Exclude<keyof Field, "name" | "answerName">;

export type FieldKey = keyof Fields;
export type ClaimField = Fields[FieldKey]["name"];
export type AnswerName = Fields[FieldKey]["answerName"];
export type KeyWith<Wanted extends Trait> = {
  [Key in FieldKey]: Fields[Key][Wanted] extends true ? Key : never;
}[FieldKey];
export type NameWith<Wanted extends Trait> = Fields[KeyWith<Wanted>]["name"];

export const FIELD_KEYS = Object.keys(FIELDS) as FieldKey[];

export const CLAIM_KEYS: (keyof Claim)[] = [...FIELD_KEYS, "allowance"];

export const CLAIM_FIELDS = FIELD_KEYS.map((key) => FIELDS[key].name);

export const keysWith = <Wanted extends Trait>(trait: Wanted) =>
  FIELD_KEYS.filter((key): key is KeyWith<Wanted> => FIELDS[key][trait]);

export const namesWith = <Wanted extends Trait>(trait: Wanted) =>
  keysWith(trait).map((key) => FIELDS[key].name) as NameWith<Wanted>[];
