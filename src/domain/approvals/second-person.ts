// Separation of duties: finds from an expense's history who created it or raised its amount.
import { z } from "zod";
import type { Changes, HistoryValue } from "../history/history";
import { sum } from "../money/arithmetic";

export interface Made {
  ownerKey: string;
  uploaderKey: string;
  currency: string;
}

export interface Edit {
  /** The editor's actor key. */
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

/** Changing the currency, the owner or the conversion method may increase the payout, so it counts as a raise. */
function raisesPayout({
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

/** Returns the keys of everyone who owns the expense, created it or raised its payout. */
export function makersOf({ ownerKey, uploaderKey, currency }: Made, edits: Edit[], home: string): Set<string> {
  // Changing a foreign expense's date changes its exchange rate.
  const raising = edits.filter(({ changes }) => raisesPayout(changes) || (currency !== home && changes.expense_date));
  return new Set([ownerKey, uploaderKey, ...raising.map(({ by }) => by)]);
}
