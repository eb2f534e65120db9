// What an expense pays its owner, and how each edit changed that.
import { z } from "zod";
import type { Convertible } from "../expenses/home-value";
import { PAYERS, owedOf, type TypedLine } from "../expenses/lines";
import type { Changes } from "../history/history";

/** All that decides what an expense pays. */
export interface Terms extends Convertible {
  lines: Pick<TypedLine, "amount" | "personal">[];
}

export interface RecordedEdit {
  /** The editor's actor key. */
  by: string;
  at: Date;
  changes: Changes;
}

export type Revision = RecordedEdit & { before: Terms; after: Terms };

/** In the expense's own currency. It is below zero if its owner owes it. */
export const payoutOf = ({ amount, lines, paidBy }: Pick<Terms, "amount" | "lines" | "paidBy">) =>
  owedOf(lines.length > 0 ? lines : [{ amount: amount ?? 0, personal: false }], paidBy);

const lineSchema = z.object({ amount_cents: z.int(), personal: z.boolean() });

function undone(after: Terms, changes: Changes): Terms {
  const from = <Value>(name: string, schema: z.ZodType<Value>, now: Value) =>
    changes[name] ? schema.parse(changes[name].from) : now;
  const lines =
    changes.lines &&
    (z.array(z.string()).nullable().parse(changes.lines.from) ?? []).map((line) => lineSchema.parse(JSON.parse(line)));
  return {
    amount: from("amount_cents", z.int().nullable(), after.amount),
    charged: from("charged_cents", z.int().nullable(), after.charged),
    currency: from("currency", z.string(), after.currency),
    expenseDate: from("expense_date", z.string().nullable(), after.expenseDate) ?? "",
    paidBy: from("paid_by", z.enum(PAYERS), after.paidBy),
    lines: lines?.map(({ amount_cents: amount, personal }) => ({ amount, personal })) ?? after.lines,
  };
}

/** Works back from the expense as it is now, so that it needs no entries but the edits. */
export function revisionsOf(now: Terms, edits: RecordedEdit[]): Revision[] {
  const revisions: Revision[] = [];
  for (const edit of edits.toReversed()) {
    const after = revisions[0]?.before ?? now;
    revisions.unshift({ ...edit, after, before: undone(after, edit.changes) });
  }
  return revisions;
}

/** Where the rate changes too, the result is not known, and it counts as a raise unless the signs rule that out. */
export function raisesPayout(before: Terms, after: Terms, home: string): boolean {
  const was = payoutOf(before);
  const is = payoutOf(after);
  if (before.charged !== null && after.charged !== null && before.amount && after.amount)
    return (is / after.amount) * after.charged > (was / before.amount) * before.charged;
  const isUncharged = before.charged === null && after.charged === null;
  const hasSameRate =
    before.currency === after.currency &&
    isUncharged &&
    (after.currency === home || before.expenseDate === after.expenseDate);
  return hasSameRate ? is > was : is > 0 || was < 0;
}
