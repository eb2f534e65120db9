// All that can be said against an expense, worked out from the facts. Flags store the result, a run's warnings come from
// those flags, and automatic approval needs there to be none.
import { cardObjections, type CardFacts, type CardClaim } from "./cards";
import { editObjections, type EditFacts } from "./edits";
import type { Examined } from "./examined";
import type { Part, Objection } from "./objection";
import { pairObjections } from "./others";
import { ownObjections } from "./own";
import { policyObjections, type PolicyFacts } from "./policy";

/** Each part has facts of its own, so a change runs only the parts that it can affect. */
export const RULEBOOK = {
  papers: ownObjections,
  policy: policyObjections,
  edits: editObjections,
  others: pairObjections,
  cards: cardObjections,
} satisfies Record<Part, unknown>;

export interface Facts {
  policy: PolicyFacts;
  edits: EditFacts;
  others: Examined[];
  /** An allowance has none of these, and nor has a company without cards. */
  cards?: CardFacts & { claim: CardClaim };
}

export const objectionsTo = (expense: Examined, { policy, edits, others, cards }: Facts): Objection[] => [
  ...RULEBOOK.papers(expense, policy.billed),
  ...RULEBOOK.policy(expense, policy),
  ...RULEBOOK.edits(expense, edits),
  ...RULEBOOK.others(expense, others),
  ...(cards ? RULEBOOK.cards(cards.claim, cards) : []),
];
