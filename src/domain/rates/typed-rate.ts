import { z } from "zod";
import * as field from "../text/fields";
import { withPoint, withoutEndZeros, type DecimalMark } from "../money/money";
import { accept, refuse, type Parsed } from "../errors/parsed";
import { toAsciiForms } from "../text/text";

const NOT_A_RATE = "This is not a rate. Write a number above zero, like 1.1684.";
const MAX_DIGITS = 30;
const AMBIGUOUS = /^[1-9]\d{0,2}([.,])\d{3}$/;

const bare = (typed: string) => toAsciiForms(typed).replace(/(?<=\d)[ '’](?=\d{3}(?!\d))/g, "");

/** Returns a number's decimal mark, if it is unambiguous. */
export function markShownBy(typed: string): DecimalMark | undefined {
  const text = bare(typed);
  const last = /([.,])\d+(?:e[+-]?\d+)?$/i.exec(text)?.[1] as DecimalMark | undefined;
  return last && !AMBIGUOUS.test(text) && text.split(last).length === 2 ? last : undefined;
}

/** Parses a rate into a plain decimal. Without `decimalMark`, "1,310" is rejected as ambiguous and "1.310" is 1.31. */
export function parseRate(typed: string, decimalMark?: DecimalMark): Parsed<string> {
  const text = bare(typed);
  if (text.length > 2 * MAX_DIGITS) return refuse(NOT_A_RATE);
  if (!decimalMark && AMBIGUOUS.exec(text)?.[1] === ",") {
    return refuse(
      `${text} could mean ${text.replace(",", "")} or ${text.replace(",", ".")}. Write it as one of those.`,
    );
  }
  const repeated = /([.,])\d{3}\1/.exec(text)?.[1];
  const mark = markShownBy(text) ?? (repeated ? (repeated === "," ? "." : ",") : (decimalMark ?? "."));
  const [number = "", exponent = "0", ...more] = text.toLowerCase().split("e");
  const [whole = "", fraction = "", ...rest] = number.split(mark);
  const isWellFormed =
    /^(\d*|[1-9]\d{0,2}([.,]\d{3})+)$/.test(whole) && /^\d*$/.test(fraction) && /^[+-]?\d\d?$/.test(exponent);
  if (!isWellFormed || more.length + rest.length > 0) return refuse(NOT_A_RATE);

  const digits = whole.replace(/\D/g, "") + fraction;
  const places = fraction.length - Number(exponent);
  const decimal = withoutEndZeros(withPoint(digits, places)).replace(/^0+(?=\d)/, "");
  return /[1-9]/.test(decimal) && decimal.length <= MAX_DIGITS ? accept(decimal) : refuse(NOT_A_RATE);
}

/** 1 base = rate quote. */
export const typedRateSchema = field
  .jsonObject({
    date: field.day,
    base: field.currency,
    quote: field.currency,
    rate: field.parsedBy("rate", parseRate).meta({ example: "1.1684" }),
  })
  .refine(({ base, quote }) => base !== quote, { path: ["quote"], error: "Choose two different currencies." });
export type OneRate = z.infer<typeof typedRateSchema>;

export const ratesSavedSchema = z.object({
  count: z.int().describe("The rates that were given."),
  changed: z.int().describe("Those that were new or different."),
  from: z.iso.date(),
  to: z.iso.date(),
  warning: z.string().optional().describe("Set if a typed rate looks wrong. It is saved all the same."),
});
export type RatesSaved = z.infer<typeof ratesSavedSchema>;
