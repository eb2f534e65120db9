import { makersOf, type Made } from "@/domain/approvals/second-person";
import { changesSchema } from "@/domain/history/history";
import { keyOfRecorded } from "@/domain/people/actor";
import type { Handling } from "@/infra/db/approval-queries";

const changesOf = ({ changes }: Handling) => changesSchema.parse(JSON.parse(changes));

export const makersIn = (expense: Made, home: string, handlings: Handling[] = []) =>
  makersOf(
    expense,
    handlings
      .filter(({ action }) => action === "edited")
      .map((edit) => ({ by: keyOfRecorded(edit.actor), changes: changesOf(edit) })),
    home,
  );

/** The name of whoever approved an expense last, if they, or the maker of their key, also made it. */
export function loneApprover(expense: Made, home: string, handlings: Handling[] = []): string | undefined {
  const approval = handlings.findLast(({ action }) => action === "approved");
  if (!approval) return undefined;
  if (approval.changes.includes('"key_made_by"') && changesOf(approval).key_made_by)
    return `The maker of ${approval.actorName}'s key`;
  return makersIn(expense, home, handlings).has(keyOfRecorded(approval.actor)) ? approval.actorName : undefined;
}
