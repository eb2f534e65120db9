import { z } from "zod";
import { isMonth } from "../dates/calendar";
import { isCurrency } from "../money/currencies";
import { invalid, type FieldErrors } from "../errors/errors";
import type { Parsed } from "../errors/parsed";
import { toAsciiForms } from "./text";
import { parseDate } from "../dates/typed-date";

const text = (what: string) =>
  z.string({
    error: ({ input }) => (input === undefined || input === null ? `Give the ${what}.` : "This must be text."),
  });

const withinLength = (what: string, most: number) =>
  text(what)
    .trim()
    .max(most, `The ${what} can have at most ${most} characters.`)
    .refine((value) => !/(?![\t\r\n])\p{Cc}|\p{Cs}/u.test(value), `The ${what} holds a control character.`)
    .refine((value) => !value.includes("\ufffd"), `The ${what} was not sent as UTF-8, and a letter was lost.`);

/** Text that may be empty and may span lines. */
export const paragraph = withinLength;

/** One line of text, not empty. */
export const line = (what: string, most: number) =>
  withinLength(what, most)
    .overwrite((value) => value.replace(/\s*[\t\r\n]\s*/g, " "))
    .refine((value) => /[^\s\p{Cf}]/u.test(value), `Give the ${what}.`);

export const employeeId = line("employee id", 64).meta({ example: "emp-104" });

export const category = line("category", 40)
  .overwrite((value) => value.toLowerCase().normalize("NFC"))
  .meta({ example: "travel" });

const name = (what: string) => line(what, 100).overwrite((value) => value.normalize("NFC"));

export const project = name("project");

export const trip = name("trip");

/** An amount is parsed later, once its currency is known. */
export const amount = z.union([z.string(), z.number()], "Write the amount like 18.45.");

export const currency = text("currency")
  .overwrite(toAsciiForms)
  .toUpperCase()
  .refine(isCurrency, "This is not an ISO 4217 currency code, such as USD or EUR.")
  .meta({ example: "USD" });

export const month = text("month").trim().refine(isMonth, "Write the month like 2026-02.").meta({ example: "2026-02" });

function valueOf<Value>(result: Parsed<Value>, context: z.RefinementCtx): Value {
  if (result.ok) return result.value;
  context.addIssue(result.why);
  return z.NEVER;
}

/** A string schema that is validated by one of the project's own parsers. */
export const parsedBy = <Value>(what: string, parse: (typed: string) => Parsed<Value>) =>
  text(what).transform((typed, context) => valueOf(parse(typed), context));

/** Like `parsedBy`, for a number that JSON may have with or without quotes. */
export const numberParsedBy = <Value>(what: string, parse: (typed: string | number) => Parsed<Value>) =>
  z
    .union([z.string(), z.number()], `Give the ${what} as a number.`)
    .transform((typed, context) => valueOf(parse(typed), context));

export const day = parsedBy("date", parseDate).meta({ example: "2026-02-27" });

/** A boolean, or its string form in a form field or a query. */
export const yesNo = z.union([z.boolean(), z.stringbool()], "Write true or false.");

export const oneOf = <const Values extends readonly string[]>(values: Values) =>
  z.enum(values, `Choose one of: ${values.join(", ")}.`);

/** A JSON body whose unknown fields are refused, so that a misspelt one is not silently dropped. */
export const jsonObject = <Shape extends z.ZodRawShape>(shape: Shape) =>
  z.strictObject(shape, { error: ({ code }) => (code === "invalid_type" ? "Send a JSON object." : undefined) });

export function fieldErrorsOf(error: z.ZodError): FieldErrors {
  const errors = new Map<string, string>();
  for (const issue of error.issues) {
    const unknown = issue.code === "unrecognized_keys";
    const isNested = issue.path.length > 0;
    const why = !unknown
      ? issue.message
      : isNested
        ? `There is no field ${issue.keys[0]}.`
        : "This field cannot be set here.";
    // For a list of objects, the message says which row is invalid.
    const row =
      typeof issue.path[1] === "number" && (unknown || issue.path.length > 2) ? `Row ${issue.path[1] + 1}: ` : "";
    for (const name of unknown && !isNested ? issue.keys : [String(issue.path[0] ?? "body")]) {
      if (!errors.has(name)) errors.set(name, row + why);
    }
  }
  return Object.fromEntries(errors);
}

/** Returns the parsed input, or throws a 422 that lists every invalid field. */
export function parseInput<Schema extends z.ZodType>(schema: Schema, input: unknown): z.output<Schema> {
  const result = schema.safeParse(input);
  if (!result.success) throw invalid(fieldErrorsOf(result.error));
  return result.data;
}
