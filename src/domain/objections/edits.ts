// Objects where an expense's owner has won back money by editing it.
import { payoutOf, raisesPayout, revisionsOf, type RecordedEdit, type Terms } from "../approvals/payout";
import type { Objection } from "./objection";

export interface EditFacts {
  /** All its edits since it was first sent. */
  edits: RecordedEdit[];
  /** Its owner and their assistant. */
  senderKeys: string[];
  home: string;
}

/** What a reviewer has cut stays cut, and a debt that was sent stays owed, until a reviewer agrees to more. */
export function editObjections(expense: Terms, { edits, senderKeys, home }: EditFacts): Objection[] {
  const sinceMove = edits.slice(edits.findLastIndex(({ changes }) => changes.employee_id) + 1);
  let agreed: { terms: Terms; isCut: boolean } | undefined;
  for (const { by, before, after } of revisionsOf(expense, sinceMove)) {
    if (senderKeys.includes(by)) agreed ??= payoutOf(before) < 0 ? { terms: before, isCut: false } : undefined;
    else if (raisesPayout(after, before, home) || (agreed && raisesPayout(before, after, home)))
      agreed = { terms: after, isCut: true };
  }
  if (!agreed || !raisesPayout(agreed.terms, expense, home)) return [];
  const { terms, isCut } = agreed;
  // Another date or a first charge changes only the rate, and other objections check that.
  if (terms.charged === null && terms.currency === expense.currency && payoutOf(expense) <= payoutOf(terms)) return [];
  return [
    {
      code: "raised",
      was: payoutOf(terms),
      wasIn: terms.currency,
      is: payoutOf(expense),
      currency: expense.currency,
      isCut,
    },
  ];
}
