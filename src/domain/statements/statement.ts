// The parsed form of a bank statement, common to all file formats.
import { z } from "zod";
import * as field from "../text/fields";

export const MAX_STATEMENT_LINES = 100_000;

const MAX_DESCRIPTION = 200;

export interface Charge {
  /** The purchase date, if the file has it. */
  date: string;
  /** The posting date, if the file has both dates. If this is empty, `date` may be the posting date. */
  postedOn: string;
  description: string;
  /** Money that was spent is positive. */
  amount: number;
  currency: string;
  /** What a foreign purchase cost in its own currency. */
  originalAmount: number | null;
  originalCurrency: string | null;
}

export interface StatementLine extends Charge {
  /** The card's last digits and its holder, if the file has them. */
  card: string;
  holder: string;
  /** The bank's transaction id. */
  reference: string;
}

const column = field.line("column", 100);

/** The user's answers about an ambiguous file. They are remembered per layout. */
export const answersSchema = z
  .object({
    date_order: field.oneOf(["dmy", "mdy", "ymd"]),
    purchases: field.oneOf(["negative", "positive"]).describe("The sign of money that was spent."),
    amount_column: column.describe("Its title, or its number from 1."),
    date_column: column.describe("Its title, or its number from 1."),
  })
  .partial();
export type Answers = z.infer<typeof answersSchema>;

export interface Question {
  option: keyof Answers | "currency";
  why: string;
  choices: { value: string; label: string }[];
}

export interface Context {
  given: Answers;
  /** Earlier answers, by layout. */
  remembered: Record<string, Answers>;
  /** Used if the file names no currency. */
  currency?: string;
  homeCurrency: string;
  today: string;
}

export interface ReadStatement {
  /** Identifies the export format, and is the same for all files in that format. */
  layout: string;
  lines: StatementLine[];
  notes: string[];
}

export interface OpenQuestions {
  questions: Question[];
  /** The start of the table, with its header if it has one. */
  rows: string[][];
}

const CARD_NUMBER =
  /(?<!\d)(?:\d{13,}|\d{4}([ .-])\d{4}\1\d{4}\1\d{2,4}(?:\1\d{3})?|\d{4}([ .-])\d{6}\2\d{4,5})(?!\d)/g;

/** The last four digits of a card or an account. */
export const lastDigits = (number: string) => number.replace(/\D/g, "").slice(-4);

/** Masks anything that could be a card number. There is no Luhn check, since banks alter some digits. */
export const withoutCardNumbers = (text: string) => text.replace(CARD_NUMBER, (number) => `••••${lastDigits(number)}`);

/** Joins texts into one description, dropping any that is contained in another. */
export function descriptionOf(texts: (string | undefined)[]): string {
  const parts = texts.map((text = "") => text.replace(/[\s\p{Cc}]+/gu, " ").trim()).filter(Boolean);
  const lower = parts.map((part) => part.toLowerCase());
  const isRepeat = (part: string, at: number) =>
    lower.some((other, place) => (other === part ? place < at : other.includes(part)));
  const whole = withoutCardNumbers(parts.filter((_, at) => !isRepeat(lower[at] ?? "", at)).join(" · "));
  return whole.length > MAX_DESCRIPTION ? [...whole].slice(0, MAX_DESCRIPTION).join("") : whole;
}

export const BLANK_LINE = {
  postedOn: "",
  originalAmount: null,
  originalCurrency: null,
  card: "",
  holder: "",
  reference: "",
};
