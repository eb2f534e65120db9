// A mail that is forwarded inline quotes the original sender's headers in its body.
import { labelOf } from "../reading/labels";
import { capitalized, fold } from "../text/text";

/** A mail's body with its sender, date and subject, as written. */
export interface Original {
  name: string;
  address: string;
  date: string;
  subject: string;
  text: string;
}

const LABELS = {
  from: /^(?:from|von|de|da|van|fra|fran|od)$/,
  date: /^(?:date|sent|datum|gesendet|envoye|fecha|enviado(?: el| em)?|data|inviato|verzonden|sendt|skickat|dato|wyslano)$/,
  subject: /^(?:subject|betreff|objet|asunto|oggetto|onderwerp|assunto|emne|amne|temat)$/,
  other: /^(?:to|cc|bcc|an|a|para|aan|til|till|do|reply-to|antwort an|repondre a|importance)$/,
};
const FORWARD_PREFIX = /^(?:(?:fwd?|wg|tr|rv|re|aw|i|vs|enc|doorst)\s?:\s*)+/i;

function fieldOf(line = ""): { kind: keyof typeof LABELS; value: string } | undefined {
  const [, label = "", value = ""] = /^\s*\*?([\p{L} -]{1,14}?)\s?:\*?\s*(.*)/u.exec(line) ?? [];
  const kind = (Object.keys(LABELS) as (keyof typeof LABELS)[]).find((one) => LABELS[one].test(fold(label)));
  return kind && { kind, value: value.trim() };
}

/** Returns the innermost forwarded mail, or this mail if it quotes none. */
export function originalOf(mail: Original): Original {
  const lines = mail.text.split(/\r?\n/).map((line) => line.replace(/^(?:> ?)+/, ""));
  let original = mail;
  for (let start = 0; start < lines.length; start++) {
    if (!fieldOf(lines[start])) continue;
    const fields = new Map<string, string>();
    let end = start;
    // A client may put blank lines between the fields, or wrap a long one.
    for (let next = start; next < Math.min(lines.length, end + 2, start + 16); next++) {
      const field = fieldOf(lines[next]);
      if (field && field.kind !== "other" && fields.has(field.kind)) break;
      if (field) [, end] = [fields.set(field.kind, field.value), next + 1];
    }
    const from = fields.get("from");
    const date = fields.get("date");
    const subject = fields.get("subject");
    // A ticket has "From" and "Date" too, but no subject.
    if (!from || !date || subject === undefined) continue;
    const address = /[^\s<>[\]:"]+@[^\s<>[\]"]+/.exec(from)?.[0] ?? "";
    const name = from.replace(/[<[].*|\S+@\S+|["*]/g, "").trim();
    original = { name, address: address.toLowerCase(), date, subject, text: lines.slice(end).join("\n") };
    start = end - 1;
  }
  return { ...original, subject: original.subject.replace(FORWARD_PREFIX, "") };
}

const DEPARTMENT =
  /\b(?:no-?reply|do not reply|receipts?|billing|invoices?|orders?|payments?|support|team|notifications?|customer (?:service|care)|kundenservice)\b| via .*/gi;

/** Guesses the merchant from the sender's display name or, failing that, from the domain. */
export function merchantOf({ name, address }: Original): string {
  const named = name.replace(DEPARTMENT, "").replace(/^[^\p{L}\p{N}]+|[^\p{L}\p{N}.)]+$/gu, "");
  return named || capitalized(/([^.@]+)\.(?:com?\.)?[a-z]+$/.exec(address)?.[1] ?? "");
}

const PRICE = /\p{Sc} ?\d|\d ?\p{Sc}|\d[.,]\d\d(?![\d./])|\d ?(?:[A-Z]{3}\b|円|원)|\b[A-Z]{3} ?\d/u;

/** Whether a text names a total, or an amount that was paid. */
export function isReceiptText(text: string): boolean {
  const lines = text
    .split("\n")
    .map((line) => line.trim().slice(0, 300))
    .filter(Boolean);
  const isSum = (line = "") => ["due", "total", "amount", "card", "cash"].includes(labelOf(fold(line)) ?? "");
  return lines.some((line, place) => PRICE.test(line) && (isSum(line) || isSum(lines[place - 1])));
}

/**
 * The creator of a PDF rendered from a mail's body. It tells the reader that the text could have been typed by anyone.
 */
export const MAIL_CREATOR = "Chitbook, from a mail's text";
