import { z } from "zod";
import type { Claim } from "@/domain/expenses/claim";
import type { ActionOn } from "@/domain/history/events";
import type { Actor } from "@/domain/people/actor";
import type { LineRow } from "@/infra/db/card-queries";
import type { ExpenseRow } from "@/infra/db/expense-rows";

/** The kinds of change that a step in `settle/` can depend on. */
export type Fact =
  | keyof Claim
  | "owner"
  | "status"
  /** A manager's decision. */
  | "decisions"
  | "files"
  | "readings"
  /** An expense that its flags named is gone, or one of those flags was answered or holds again. */
  | "twins"
  /** It was matched with a card line, or lost one. */
  | "match"
  /** The same, where the line may prove its charge or its tip. */
  | "billed"
  /** A card line came, went or changed. */
  | "card_lines"
  | RecheckCause["fact"];

/** A change outside any one expense, with what narrows down the expenses that it affects. */
export const recheckCauseSchema = z.discriminatedUnion("fact", [
  z.object({ fact: z.literal("policy"), categories: z.array(z.string()).optional() }),
  z.object({ fact: z.literal("rates"), from: z.string(), to: z.string() }),
  z.object({ fact: z.literal("reporting_lines"), keys: z.array(z.string()).optional() }),
  /** The stored results were computed by an earlier release. */
  z.object({ fact: z.literal("upgrade") }),
]);
export type RecheckCause = z.infer<typeof recheckCauseSchema>;

export interface ChangedExpense {
  seq: number;
  facts: Fact[];
  /** The next three are there only if the expense itself was written. */
  actor?: Actor;
  actions?: ActionOn<"receipt">[];
  /** It is null for a new expense. */
  before?: ExpenseRow | null;
}

export type Loaded = ChangedExpense & { row: ExpenseRow };

/** What has changed since a step last ran. */
export interface Changed {
  expenses: ChangedExpense[];
  /** Card lines as they were before their change. Some may be gone. */
  lines: LineRow[];
  removed: ExpenseRow[];
}

export const touches = ({ facts }: ChangedExpense, wanted: Fact[]) => facts.some((fact) => wanted.includes(fact));
