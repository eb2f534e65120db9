// Compares an expense with another one, whoever it belongs to. Every comparison gives the same result in both directions.
import { overlaps } from "../allowances/per-diem";
import { isLikeMerchant, merchantKey } from "../expenses/merchant";
import { isSamePaper } from "../reading/same-paper";
import type { Examined, ExaminedFile } from "./examined";
import type { Objection } from "./objection";

export type PairObjection = Objection & { otherSeq: number };

const anyFiles = (a: Examined, b: Examined, areAlike: (one: ExaminedFile, other: ExaminedFile) => boolean) =>
  a.files.some((one) => b.files.some((other) => areAlike(one, other)));

/** `isSamePaper` is not quite symmetrical, so the newer file always comes first. */
function showSamePaper(a: ExaminedFile, b: ExaminedFile): boolean {
  const [newer, older] = a.seq > b.seq ? [a.reading, b.reading] : [b.reading, a.reading];
  return a.checksum !== b.checksum && Boolean(newer?.pictureHash && older?.pictureHash && isSamePaper(newer, older));
}

const isSameClaim = (a: Examined, b: Examined) =>
  Boolean(a.amount && a.expenseDate) &&
  a.amount === b.amount &&
  a.currency === b.currency &&
  a.expenseDate === b.expenseDate &&
  isLikeMerchant(merchantKey(a.merchant), merchantKey(b.merchant));

/** Colleagues on one trip rightly claim the same allowance, so allowances are compared with their owner's alone. */
function sameAllowance(a: Examined, b: Examined): Objection | undefined {
  const [one, other] = [a.allowance, b.allowance];
  if (a.ownerKey !== b.ownerKey) return undefined;
  if (one?.kind === "per_diem" && other?.kind === "per_diem")
    return overlaps(one, other) ? { code: "same_days" } : undefined;
  if (one?.kind === "mileage" && other?.kind === "mileage")
    return a.expenseDate === b.expenseDate && one.distance === other.distance ? { code: "same_journey" } : undefined;
}

const samePurchase = (a: Examined, b: Examined): Objection | undefined =>
  isSameClaim(a, b) ? { code: "same_claim" } : undefined;

/** At most one objection of each kind of flag. */
function objectionsToPair(a: Examined, b: Examined): Objection[] {
  // The rows of a large demo share their files, and are not copies.
  if (a.seq === b.seq || anyFiles(a, b, (one, other) => one.storedPath === other.storedPath)) return [];
  return [
    anyFiles(a, b, (one, other) => one.checksum === other.checksum) ? ({ code: "same_file" } as const) : undefined,
    anyFiles(a, b, showSamePaper) ? ({ code: "same_paper" } as const) : undefined,
    a.allowance || b.allowance ? sameAllowance(a, b) : samePurchase(a, b),
  ].filter((objection) => objection !== undefined);
}

export const pairObjections = (expense: Examined, others: Examined[]): PairObjection[] =>
  others.flatMap((other) => objectionsToPair(expense, other).map((found) => ({ ...found, otherSeq: other.seq })));
