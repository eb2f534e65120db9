import type { z } from "zod";
import type { FieldErrors } from "../errors/errors";
import { accept, refuse, type Parsed } from "../errors/parsed";
import { toDecimal } from "../money/money";
import { parseAmount, parseAmountOrZero } from "../money/typed-amount";

export const isBlank = (value: unknown) => value === null || (typeof value === "string" && value.trim() === "");

/**
 * Returns the absolute amount as a number, which re-parses unambiguously: 15.00 stays fifteen in a
 * currency without cents.
 */
export const asNumber = (minor: number | null, currency: string) =>
  minor === null ? null : Number(toDecimal(Math.abs(minor), currency));

/** Parses an unsigned amount into minor units. A blank value parses as null. */
export function readMoney(typed: unknown, currency: string, mayBeZero = false): Parsed<number | null> {
  if (typed === undefined || isBlank(typed)) return accept(null);
  if (typeof typed !== "string" && typeof typed !== "number") return refuse("Write the amount like 18.45.");
  return (mayBeZero ? parseAmountOrZero : parseAmount)(
    String(typed),
    currency,
    typeof typed === "number" ? "." : undefined,
  );
}

/** Parses a request's fields one by one, and collects their errors. */
export class FieldReader<Name extends string> {
  constructor(
    private readonly typed: Partial<Record<Name, unknown>>,
    readonly errors: FieldErrors,
  ) {}

  has(name: Name): boolean {
    return this.typed[name] !== undefined;
  }

  /** A field that is left out keeps its value, and a blank one is cleared. */
  read<Value>(name: Name, schema: z.ZodType<Value>, kept: Value, cleared: Value): Value {
    if (!this.has(name)) return kept;
    if (isBlank(this.typed[name])) return cleared;
    const result = schema.safeParse(this.typed[name]);
    if (result.success) return result.data;
    this.errors[name] = result.error.issues[0]?.message ?? "This is not valid.";
    return kept;
  }

  money(name: Name, kept: number | null, currency: string, mayBeZero = false): number | null {
    const size = this.has(name) ? readMoney(this.typed[name], currency, mayBeZero) : readMoney(kept, currency, true);
    if (size.ok) return size.value;
    this.errors[name] = size.why;
    return null;
  }
}
