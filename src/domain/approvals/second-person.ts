// Separation of duties: finds from an expense's history who created it or raised what it pays.
import type { Changes } from "../history/history";
import { raisesPayout, revisionsOf, type RecordedEdit, type Revision, type Terms } from "./payout";

export interface Made extends Terms {
  ownerKey: string;
  uploaderKey: string;
}

const isUp = (change?: Changes[string]) =>
  change !== undefined && (change.from === null || change.to === null || Number(change.to) > Number(change.from));

/** Raising what the company paid counts too, though nobody is repaid for it. A new owner is paid all of it. */
const raisesMoney = ({ changes, before, after }: Revision, home: string) =>
  raisesPayout(before, after, home) ||
  Boolean(changes.employee_id ?? changes.currency) ||
  isUp(changes.amount_cents) ||
  isUp(changes.charged_cents);

/** Returns the keys of everyone who owns the expense, created it or raised its payout. */
export function makersOf(expense: Made, edits: RecordedEdit[], home: string): Set<string> {
  const raising = revisionsOf(expense, edits).filter((revision) => raisesMoney(revision, home));
  return new Set([expense.ownerKey, expense.uploaderKey, ...raising.map(({ by }) => by)]);
}
