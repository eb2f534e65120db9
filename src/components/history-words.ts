import type { HistoryEntry, HistoryValue } from "@/domain/history/history";
import { formatMoney } from "@/domain/money/money";
import { capitalized } from "@/domain/text/text";
import type { FormContext } from "./claim-texts";

const VERBS: Record<string, string> = {
  submitted: "Sent",
  withdrawn: "Taken back",
  read: "Filled in",
  manager_approved: "Approved as manager",
  commented: "Comment",
  flag_answered: "Flag answered",
  resealed: "Signed again, after an erasure or a new secret,",
  card_matched: "Matched with a card line",
  card_unmatched: "Card match undone",
  joined: "Joined with another draft",
  added_to_pay_run: "Put in a pay run",
  paid: "Marked as paid",
  returned: "Payment marked as sent back",
  payment_returned: "Payment marked as sent back",
};
const NAMES: Record<string, string> = {
  amount_cents: "Amount",
  tax_cents: "Tax",
  charged_cents: "Charged",
  expense_date: "Date",
  total_cents: "Total",
  iban: "IBAN",
  bic: "BIC",
};
/** These changes are hidden: they are either recorded only for `verify`, or already implied by the verb. */
const HIDDEN_FIELDS = [
  "status",
  "pay_run_id",
  "paid_at",
  "digest",
  "original_filename",
  "content_type",
  "checksum_sha256",
  "more_files",
  "file_id",
  "receipt_id",
  "receipt_ids",
  "automatic",
  "cancelled",
  "not_before",
];

export function verbOf({ action, changes }: HistoryEntry): string {
  if (action === "uploaded" && !changes.checksum_sha256) return "Entered";
  if (changes.automatic) return "Approved automatically";
  return VERBS[action] ?? capitalized(action.replaceAll("_", " "));
}

function lineInWords(stored: string, money: (minor: number) => string): string {
  const line = JSON.parse(stored) as {
    amount_cents: number;
    category: string | null;
    project: string | null;
    tax_cents: number | null;
    personal: boolean;
  };
  const about = [
    line.personal && "personal",
    line.category,
    line.project,
    line.tax_cents !== null && `tax ${money(line.tax_cents)}`,
  ].filter(Boolean);
  return money(line.amount_cents) + (about.length > 0 ? ` (${about.join(", ")})` : "");
}

/** `currency` is the expense's currency just after this entry, which may differ from its current one. */
export function detailsOf(
  { action, changes }: HistoryEntry,
  currency: string,
  { locale, homeCurrency }: FormContext,
): string[] {
  if (changes.mail_from) return [`By mail from ${String(changes.mail_from.to)}`];
  if (action === "uploaded") return changes.on_behalf_of ? [`For ${String(changes.on_behalf_of.to)}`] : [];
  return Object.entries(changes).flatMap(([name, { from, to }]) => {
    if (HIDDEN_FIELDS.includes(name)) return [];
    if (name === "notes" || name === "comment") return to ? [`“${String(to)}”`] : [];
    if (["file", "card_line", "flag"].includes(name)) return [String(to ?? from)];
    if (name === "self_approval") return [changes.key_made_by ? "The expense of the key's maker" : "Their own expense"];
    if (name === "on_behalf_of") return [`For ${String(to)}`];
    if (name === "ahead_of") return [`Ahead of ${String(to)}`];
    if (name === "approved_by") return [`${String(to)} had approved it as manager, and is in finance too`];
    if (name === "override") return ["Although a copy was already approved"];
    function show(value: HistoryValue, inCurrency: HistoryValue): string {
      const money = (minor: number) =>
        formatMoney(minor, name === "charged_cents" ? homeCurrency : String(inCurrency), locale);
      if (name.endsWith("_cents") && typeof value === "number") return money(value);
      if (name === "lines" && Array.isArray(value))
        return value.map((line) => lineInWords(line, money)).join(" + ") || "not split";
      if (typeof value === "boolean") return value ? "yes" : "no";
      return [value].flat().join(", ") || "empty";
    }
    const before = from !== null && String(from) !== "" ? `${show(from, changes.currency?.from ?? currency)} → ` : "";
    return [`${NAMES[name] ?? capitalized(name.replaceAll("_", " "))}: ${before}${show(to, currency)}`];
  });
}
