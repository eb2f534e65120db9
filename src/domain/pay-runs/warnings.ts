// Warnings that a pay run shows before payment. Each is stored as a kind and parameters, and formatted when shown.
import { z } from "zod";
import { formatDay } from "../dates/calendar";
import { formatMoney } from "../money/money";
import { flagMessage } from "../objections/messages";

const text = z.string();
const whole = z.int();
const ofKind = <Kind extends string, Shape extends z.ZodRawShape>(kind: Kind, values: Shape) =>
  z.object({ kind: z.literal(kind), ...values });

const usedRateSchema = z.object({
  currency: text,
  date: z.iso.date(),
  rate: text.describe("What 1 of that currency is worth in the run's."),
});
export type UsedRate = z.infer<typeof usedRateSchema>;

const detailSchema = z.discriminatedUnion("kind", [
  ofKind("account_changed", { by: text.nullable() }),
  ofKind("shared_account", { other: text }),
  ofKind("no_account", {}),
  ofKind("inactive", {}),
  ofKind("possible_duplicate", {}),
  ofKind("late_flag", { detail: text, by_person: z.boolean().optional() }),
  ofKind("company_card", { detail: text }),
  ofKind("personal_refund", { detail: text }),
  ofKind("over_limit", { amount: whole, limit: whole, category: text }),
  ofKind("revalued", { amount: whole, limit: whole, isAutomatic: z.boolean() }),
  ofKind("mileage_tier", { given: text, due: text, unit: text }),
  ofKind("taken_back", { isDebt: z.boolean() }),
  ofKind("debt_rejected", { by: text }),
  ofKind("advance", { amount: whole, by: text }),
  ofKind("adjustment", { amount: whole, by: text, isWriteOff: z.boolean(), excess: whole }),
  ofKind("one_person", { by: text }),
  ofKind("unusual_rate", { ...usedRateSchema.shape, expected: text }),
  ofKind("own_rate", usedRateSchema.shape),
  ofKind("was_exported", { run_id: text, reference: text, isCopy: z.boolean().optional() }),
  ofKind("returned", { run_id: text, reference: text, is_same_account: z.boolean() }),
]);
export type WarningDetail = z.infer<typeof detailSchema>;

const about = z.object({ employee_id: text, receipt_id: text.optional() });

export const storedWarningSchema = about.extend({ cause: detailSchema });

export type StoredWarning = z.infer<typeof storedWarningSchema>;

export const storedWarningsSchema = z.object({
  warnings: z.array(storedWarningSchema),
  rates: z.array(usedRateSchema),
});
export type StoredWarnings = z.infer<typeof storedWarningsSchema>;

export const warningSchema = about.extend({
  kind: z.enum(detailSchema.options.map(({ shape }) => shape.kind.value)),
  message: text,
  run_id: text.optional().describe("The earlier run that it is about."),
});
export type Warning = z.infer<typeof warningSchema>;

export const checklistFields = {
  warnings: z.array(warningSchema).describe("As of when the run was planned. They refuse nothing."),
  unread_count: z.int().describe("Its expenses whose receipts have not been read yet, and so may still be flagged."),
  rates: z.array(usedRateSchema).describe("The days' rates that it converts by."),
};

function messageOf(cause: WarningDetail, home: string): string {
  switch (cause.kind) {
    case "account_changed":
      return `${cause.by ? `${cause.by} entered their account` : "They changed their account"}, and nothing has been paid into it yet. Confirm it with them in person.`;
    case "shared_account":
      return `Their account is also that of ${cause.other}.`;
    case "no_account":
      return `They have no ${home === "EUR" ? "IBAN that SEPA can reach" : "US account"}, which stops the bank file for everyone.`;
    case "inactive":
      return "They are deactivated.";
    case "possible_duplicate":
      return "This may be a copy of another expense that is approved too.";
    case "late_flag":
      return `${cause.by_person ? "Whoever approved this did not see this flag." : "This was approved automatically, and flagged afterwards."} ${flagMessage(cause.detail)}`;
    case "company_card":
    case "personal_refund":
      return flagMessage(cause.detail);
    case "over_limit":
      return `${formatMoney(cause.amount, home)} is over the limit of ${formatMoney(cause.limit, home)} for ${cause.category}.`;
    case "revalued":
      return `At today's rate this comes to ${formatMoney(cause.amount, home)}. It ${cause.isAutomatic ? "was approved automatically, which ends at" : "had one manager, and needs two above"} ${formatMoney(cause.limit, home)}.`;
    case "mileage_tier":
      return `Their journeys of that year get the full rate for ${cause.given} ${cause.unit}, but ${cause.due} ${cause.unit} are due. Reopening an unpaid journey works it out again.`;
    case "taken_back":
      return `They have taken back an expense ${cause.isDebt ? "for which they owe money" : "that was drawn for an audit"}. Finance can put it back in review.`;
    case "debt_rejected":
      return `${cause.by} rejected an expense for which they would owe money.`;
    case "advance":
      return `${formatMoney(cause.amount, home)} of their payment is an advance, which ${cause.by} has given them.`;
    case "adjustment":
      return `${cause.by} ${cause.isWriteOff ? "wrote off" : "recorded that they paid back"} ${formatMoney(cause.amount, home)}.${cause.excess > 0 ? ` They now owe ${formatMoney(cause.excess, home)} less than was settled, so this run pays that out.` : ""}`;
    case "one_person":
      return `${cause.by} made this expense or raised its amount, and also approved it.`;
    case "unusual_rate":
      return `The rate of ${formatDay(cause.date)} makes 1 ${cause.currency} worth ${cause.rate} ${home}, but about ${cause.expected} is usual.`;
    case "own_rate":
      return `They set the rate for their own expense: 1 ${cause.currency} is ${cause.rate} ${home} on ${formatDay(cause.date)}.`;
    case "was_exported":
      return `${cause.isCopy ? "What may be a copy of this" : "This"} was in the cancelled run ${cause.reference}, whose bank file had been taken. If the bank got that file, it is already paid.`;
    case "returned":
      return `The bank sent this back from the run ${cause.reference}.${cause.is_same_account ? " Their account has not changed since." : ""}`;
  }
}

export const presentWarning = ({ cause, ...warning }: StoredWarning, home: string): Warning => ({
  kind: cause.kind,
  message: messageOf(cause, home),
  ...warning,
  ...("run_id" in cause && { run_id: cause.run_id }),
});
