import { formatDay, utcDay } from "../dates/calendar";
import type { Claim } from "../expenses/claim";
import { formatMoney } from "../money/money";
import type { FlagKind } from "../expenses/expense";
import { fromDecimal } from "../money/typed-amount";

export const TWIN_MESSAGES = {
  duplicate_file: "Another expense has the very same file.",
  duplicate_image: "Another expense looks like a picture of the same paper.",
  duplicate_claim: "Another expense has the same date and amount, and a like merchant.",
};
export type TwinKind = keyof typeof TWIN_MESSAGES;

interface WhatWasRead {
  problem: string | null;
  text: string;
  amount: string | null;
  currency: string | null;
  isTotalCertain: boolean;
}

/** Clocks in Kiribati run this far ahead of UTC, and the traveller may be there. */
const EARLIEST_ZONE_MS = 14 * 3_600_000;

/** Compares the numbers alone: a currency is often inferred, where a total is printed. */
function mismatch(claim: Claim, { amount, currency, isTotalCertain }: WhatWasRead): string | null {
  if (!amount || !isTotalCertain || claim.amount === 0 || fromDecimal(amount, claim.currency) === claim.amount)
    return null;
  const total = currency ? fromDecimal(amount, currency) : null;
  const printed = currency && total ? formatMoney(total, currency) : amount;
  return `The receipt's total reads ${printed}, but ${formatMoney(claim.amount, claim.currency)} is claimed.`;
}

/** What is wrong with an expense taken by itself. */
export function ownFlags(
  claim: Claim,
  uploadedAt: Date,
  reading: WhatWasRead | null,
): { kind: FlagKind; message: string }[] {
  const isAhead = claim.expenseDate > utcDay(new Date(uploadedAt.getTime() + EARLIEST_ZONE_MS));
  const messages: [FlagKind, string | null][] = [
    ["amount_mismatch", reading && mismatch(claim, reading)],
    [
      "future_date",
      isAhead ? `Its date, ${formatDay(claim.expenseDate)}, is after the day that it was uploaded.` : null,
    ],
    [
      "unreadable",
      reading && (reading.problem ?? (reading.text.trim() ? null : "No text could be read in this file.")),
    ],
  ];
  return messages.flatMap(([kind, message]) => (message ? [{ kind, message }] : []));
}
