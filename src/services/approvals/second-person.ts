import { makersOf, type Made } from "@/domain/approvals/second-person";
import { changesSchema } from "@/domain/history/history";
import { keyOfRecorded } from "@/domain/people/actor";
import { editsIn, type TrailEntry } from "@/infra/db/approval-queries";

const changesOf = ({ changes }: TrailEntry) => changesSchema.parse(JSON.parse(changes));

export const contributorsOf = (expense: Made, home: string, trail: TrailEntry[] = []) =>
  makersOf(expense, editsIn(trail), home);

/** Returns the last approver's name if they, or the maker of their API key, also contributed to the expense. */
export function selfApprover(expense: Made, home: string, trail: TrailEntry[] = []): string | undefined {
  const approval = trail.findLast(({ action }) => action === "approved");
  if (!approval) return undefined;
  if (approval.changes && changesOf(approval).key_made_by) return `The maker of ${approval.actorName}'s key`;
  return contributorsOf(expense, home, trail).has(keyOfRecorded(approval.actor)) ? approval.actorName : undefined;
}
