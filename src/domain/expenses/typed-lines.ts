import { z } from "zod";
import { accept, refuse, type Parsed } from "../errors/parsed";
import { formatMoney } from "../money/money";
import * as field from "../text/fields";
import { withSign, type Claim } from "./claim";
import { MAX_LINES } from "./limits";
import { splitLines, namedTax, totalOf, type TypedLine } from "./lines";
import { asNumber, isBlank, readMoney } from "./typed-fields";

export const linesSchema = z
  .array(
    field.jsonObject({
      amount: field.amount,
      category: field.category.nullish().describe("The expense's if left out, like the project."),
      project: field.project.nullish(),
      tax: field.amount.nullish(),
      personal: field.yesNo.nullish().describe("A personal line is not repaid."),
    }),
    "Give a list of lines.",
  )
  .max(MAX_LINES, `An expense can have at most ${MAX_LINES} lines.`);

export const linesAsTyped = ({ lines, currency }: Claim) =>
  lines.map((line) => ({ ...line, amount: asNumber(line.amount, currency), tax: asNumber(line.tax, currency) }));

/** A form sends the list as a JSON string. */
function parseIfJson(typed: unknown): unknown {
  if (isBlank(typed)) return [];
  if (typeof typed !== "string") return typed;
  try {
    return JSON.parse(typed);
  } catch {
    return typed;
  }
}

const withoutBlanks = (line: unknown) =>
  line && typeof line === "object"
    ? Object.fromEntries(Object.entries(line).filter(([, value]) => !isBlank(value)))
    : line;

export function readLines(typed: unknown, claim: Claim): Parsed<TypedLine[]> {
  const list = parseIfJson(typed);
  const { data, error } = linesSchema.safeParse(Array.isArray(list) ? list.map(withoutBlanks) : list);
  if (!data) {
    const [issue] = error.issues;
    const why = issue?.code === "unrecognized_keys" ? `A line has no field ${issue.keys[0]}.` : issue?.message;
    return refuse(typeof issue?.path[0] === "number" ? `Line ${issue.path[0] + 1}: ${why}` : `${why}`);
  }
  const lines: TypedLine[] = [];
  for (const [place, line] of data.entries()) {
    const amount = readMoney(line.amount, claim.currency);
    const tax = readMoney(line.tax, claim.currency, true);
    if (!amount.ok) return refuse(`Line ${place + 1}: ${amount.why}`);
    if (!tax.ok) return refuse(`The tax of line ${place + 1}: ${tax.why}`);
    lines.push({
      amount: withSign(amount.value ?? 0, claim),
      category: line.category ?? null,
      project: line.project ?? null,
      tax: tax.value === null ? null : withSign(tax.value, claim),
      personal: line.personal ?? false,
    });
  }
  return accept(lines);
}

/** Returns an error message if the lines are inconsistent with the claim's amount or tax. */
export function faultOfLines(claim: Claim): string | undefined {
  const { lines, amount, tax, currency } = claim;
  if (lines.length === 0) return undefined;
  const money = (minor: number) => formatMoney(Math.abs(minor), currency);
  if (amount === null) return "Give the amount before splitting it.";
  if (totalOf(lines) !== amount)
    return `The lines add up to ${money(totalOf(lines))}, but the amount ${claim.allowance ? "now works out to" : "is"} ${money(amount)}.`;
  const named = namedTax(lines);
  const isAllNamed = lines.every((line) => line.tax !== null);
  if (tax !== null && (isAllNamed ? named !== tax : Math.abs(named) > Math.abs(tax)))
    return `The lines' tax adds up to ${money(named)}, but the tax is ${money(tax)}.`;
  const overtaxed = splitLines(claim).findIndex((line) => Math.abs(line.tax ?? 0) > Math.abs(line.amount));
  return overtaxed >= 0 ? `The tax of line ${overtaxed + 1} is above its amount.` : undefined;
}

/** Merges a single line into the expense. The line is kept only to mark the whole expense as personal. */
export function collapseSingleLine(claim: Claim): Claim {
  const [line, ...others] = claim.lines;
  if (!line || others.length > 0) return claim;
  return {
    ...claim,
    category: line.category ?? claim.category,
    project: line.project ?? claim.project,
    tax: line.tax ?? claim.tax,
    lines: line.personal ? [{ ...line, category: null, project: null, tax: null }] : [],
  };
}
