// What is read from a bank's file, whatever its format.
import { z } from "zod";
import * as field from "../text/fields";

export const MAX_STATEMENT_LINES = 100_000;

const MAX_DESCRIPTION = 200;

export interface Charge {
  /** The day of purchase where the file has it. */
  date: string;
  /** The day of booking, where the file has both. Where this is empty, `date` may be that day. */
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
  /** The card's last digits and its holder, as far as the file names them. */
  card: string;
  holder: string;
  /** The bank's own id for it. */
  reference: string;
}

const column = field.line("column", 100);

/** What a file may leave open. Each is remembered for its layout. */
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
  /** For a file that names none. */
  currency?: string;
  homeCurrency: string;
  today: string;
}

export interface ReadStatement {
  /** The same for all files of one export. */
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

/** Anything that could be a card's number is cut down to its end. No check digit is asked for, since banks alter them. */
export const withoutCardNumbers = (text: string) => text.replace(CARD_NUMBER, (number) => `••••${lastDigits(number)}`);

/** Several texts as one description. One that another holds is left out. */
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
