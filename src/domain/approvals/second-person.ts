// Whether one person both made an expense what it is and approved it, as its history tells.
import { z } from "zod";
import type { Changes, HistoryValue } from "../history/history";
import { sum } from "../money/arithmetic";

export interface Made {
  ownerKey: string;
  uploaderKey: string;
  currency: string;
}

export interface Edit {
  /** The key of whoever made it. */
  by: string;
  changes: Changes;
}

const lineSchema = z.object({ amount_cents: z.int(), personal: z.boolean() });

const personalPart = (lines: HistoryValue) =>
  sum(
    (Array.isArray(lines) ? lines : [])
      .map((line) => lineSchema.parse(JSON.parse(line)))
      .map((line) => (line.personal ? line.amount_cents : 0)),
  );

/** Another currency, owner or way of converting may be worth more, and so counts as raising. */
function raises({
  amount_cents: amount,
  charged_cents: charged,
  currency,
  paid_by: payer,
  lines,
  employee_id: owner,
}: Changes): boolean {
  const isUp = (change?: Changes[string]) =>
    change !== undefined && (change.from === null || change.to === null || Number(change.to) > Number(change.from));
  if (currency || owner || payer?.to === "employee" || isUp(amount) || isUp(charged)) return true;
  const lessened = Number(amount?.from ?? 0) - Number(amount?.to ?? 0);
  return lines !== undefined && personalPart(lines.from) - personalPart(lines.to) > lessened;
}

/** The keys of those who own an expense, made it or raised what it pays. */
export function makersOf({ ownerKey, uploaderKey, currency }: Made, edits: Edit[], home: string): Set<string> {
  // Another date gives a foreign expense another rate.
  const raising = edits.filter(({ changes }) => raises(changes) || (currency !== home && changes.expense_date));
  return new Set([ownerKey, uploaderKey, ...raising.map(({ by }) => by)]);
}
