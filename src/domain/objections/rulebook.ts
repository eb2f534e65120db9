// All that can be said against an expense, worked out from the facts. Flags store the result, a run's warnings come from
// those flags, and automatic approval needs there to be none.
import { cardObjections } from "./cards";
import type { Part } from "./objection";
import { pairObjections } from "./others";
import { ownObjections } from "./own";
import { policyObjections } from "./policy";

/** Each part has facts of its own, so a change runs only the parts that it can affect. */
export const RULEBOOK = {
  papers: ownObjections,
  policy: policyObjections,
  others: pairObjections,
  cards: cardObjections,
} satisfies Record<Part, unknown>;
