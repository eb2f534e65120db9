import { z } from "zod";
import type { FlagKind } from "../expenses/expense";
import { problemSchema } from "../reading/problem";
import { VOID_KINDS } from "../reading/reading";

export const CHARGE_MARGIN_PERCENT = 5;

const text = z.string();
const whole = z.int();
const coded = <Code extends string, Shape extends z.ZodRawShape>(code: Code, values: Shape) =>
  z.object({ code: z.literal(code), ...values });

const cardLine = { date: text, description: text, amount: whole, currency: text };

/** The reason for a flag. It is stored as a code and parameters, and formatted as a message when shown. */
export const objectionSchema = z.discriminatedUnion("code", [
  z.object({
    code: z.enum([
      "same_file",
      "same_paper",
      "same_claim",
      "same_sale",
      "replaced_invoice",
      "deposit_twice",
      "also_company_paid",
      "meal_in_per_diem",
      "same_journey",
      "same_days",
      "no_receipt",
      "superseded",
      "refund_as_purchase",
    ]),
  }),
  coded("other_total", {
    printed: text,
    printedIn: text.nullable(),
    claimed: whole,
    currency: text,
    mayBeTip: z.boolean().optional(),
  }),
  coded("other_currency", { printed: text.nullable(), printedIn: text, claimed: whole, currency: text }),
  coded("not_on_paper", { claimed: whole, currency: text }),
  coded("page_differs", { field: text, printed: text, exact: text, isCode: z.boolean() }),
  coded("void_paper", { kind: z.enum(VOID_KINDS) }),
  coded("paid_less", { printed: whole, currency: text }),
  coded("carried_over", { printed: whole, currency: text }),
  coded("other_date", { printed: text, claimed: text }),
  coded("likely_currency", { likely: text, currency: text }),
  coded("other_tax", { printed: whole, claimed: whole, currency: text }),
  coded("personal_refund", { amount: whole, currency: text }),
  coded("raised", { was: whole, wasIn: text, is: whole, currency: text, isCut: z.boolean() }),
  coded("future_date", { date: text }),
  coded("unreadable", { problem: problemSchema, filename: text.optional() }),
  coded("over_limit", { amount: whole, limit: whole, currency: text, category: text }),
  coded("odd_charge", { charged: whole, expected: whole, currency: text }),
  coded("unchecked_charge", { charged: whole, currency: text, from: text }),
  coded("card_paid", { ...cardLine, isMatched: z.boolean(), more: whole.optional() }),
  coded("colleague_card", { ...cardLine, more: whole.optional() }),
  coded("card_differs", cardLine),
  coded("card_unlike", cardLine),
  coded("unproven_tip", cardLine),
  coded("too_old", { days: whole }),
  coded("needs_description", { category: text }),
]);
export type Objection = z.infer<typeof objectionSchema>;

export type Code = Objection["code"];

/** The parts of the rulebook, each named after what it compares an expense with. */
export type Part = "papers" | "policy" | "edits" | "others" | "cards";

/** The kinds of warning that a run gives whether or not the approver saw the flag. */
type StandingWarning = "possible_duplicate" | "company_card" | "over_limit" | "personal_refund";

interface Rule {
  part: Part;
  kind: FlagKind;
  /** By default a run warns only if the approver did not see the flag. */
  warning?: StandingWarning | "never";
}

const duplicate = (kind: FlagKind): Rule => ({ part: "others", kind, warning: "possible_duplicate" });

/** docs/objections.md has this table in words. */
export const RULES: Record<Code, Rule> = {
  no_receipt: { part: "papers", kind: "no_receipt" },
  // A person who approves an expense has looked at its picture, whatever the reader makes of it later.
  unreadable: { part: "papers", kind: "unreadable", warning: "never" },
  other_total: { part: "papers", kind: "amount_mismatch" },
  other_currency: { part: "papers", kind: "amount_mismatch" },
  not_on_paper: { part: "papers", kind: "amount_mismatch" },
  page_differs: { part: "papers", kind: "amount_mismatch" },
  refund_as_purchase: { part: "papers", kind: "refund" },
  personal_refund: { part: "papers", kind: "refund", warning: "personal_refund" },
  void_paper: { part: "papers", kind: "not_a_receipt" },
  superseded: { part: "papers", kind: "not_a_receipt" },
  paid_less: { part: "papers", kind: "amount_mismatch" },
  carried_over: { part: "papers", kind: "amount_mismatch" },
  other_date: { part: "papers", kind: "date_mismatch" },
  likely_currency: { part: "papers", kind: "currency_mismatch" },
  other_tax: { part: "papers", kind: "tax_mismatch" },
  future_date: { part: "papers", kind: "future_date" },

  over_limit: { part: "policy", kind: "policy", warning: "over_limit" },
  too_old: { part: "policy", kind: "policy" },
  needs_description: { part: "policy", kind: "policy" },
  odd_charge: { part: "policy", kind: "charged" },
  unchecked_charge: { part: "policy", kind: "charged" },

  raised: { part: "edits", kind: "raised" },

  same_file: duplicate("duplicate_file"),
  same_paper: duplicate("duplicate_image"),
  same_claim: duplicate("duplicate_claim"),
  same_sale: duplicate("duplicate_claim"),
  replaced_invoice: duplicate("duplicate_claim"),
  deposit_twice: duplicate("duplicate_claim"),
  also_company_paid: duplicate("duplicate_claim"),
  same_journey: duplicate("duplicate_claim"),
  same_days: duplicate("duplicate_claim"),
  meal_in_per_diem: { part: "others", kind: "per_diem" },

  card_paid: { part: "cards", kind: "company_card", warning: "company_card" },
  colleague_card: { part: "cards", kind: "company_card", warning: "company_card" },
  card_unlike: { part: "cards", kind: "charged" },
  unproven_tip: { part: "cards", kind: "charged" },
  card_differs: { part: "cards", kind: "charged" },
};

/** The first release stored a flag's message and no code. Only its kind tells which rule it came from. */
export function ruleOf({ code, kind }: { code: string; kind: string }): Rule {
  const rule = code in RULES ? RULES[code as Code] : Object.values(RULES).find((one) => one.kind === kind);
  if (!rule) throw new Error(`No rule raises the flag ${kind}.`);
  return rule;
}

/**
 * What a reviewer has done about a flag: approved the expense while it showed, answered it, or rejected the other
 * expense as the copy. It holds until the facts change.
 */
export type Review = "seen" | "answered" | "copy_rejected";

export const isOpen = ({ review }: { review: string | null }) => review === null || review === "seen";
