// Compares an expense with another one, whoever it belongs to. Every comparison gives the same result in both directions.
import { isSamePaper } from "../reading/same-paper";
import { sameAllowance, mealInPerDiem } from "./allowances";
import type { Examined, ExaminedFile } from "./examined";
import type { Objection } from "./objection";
import { samePurchase } from "./same-purchase";

export type PairObjection = Objection & { otherSeq: number };

const anyFiles = (a: Examined, b: Examined, areAlike: (one: ExaminedFile, other: ExaminedFile) => boolean) =>
  a.files.some((one) => b.files.some((other) => areAlike(one, other)));

/** `isSamePaper` is not quite symmetrical, so the newer file always comes first. */
function showSamePaper(a: ExaminedFile, b: ExaminedFile): boolean {
  const [newer, older] = a.seq > b.seq ? [a.reading, b.reading] : [b.reading, a.reading];
  return a.checksum !== b.checksum && Boolean(newer?.pictureHash && older?.pictureHash && isSamePaper(newer, older));
}

/** At most one objection of each kind of flag. */
function objectionsToPair(a: Examined, b: Examined): Objection[] {
  // The rows of a large demo share their files, and are not copies.
  if (a.seq === b.seq || anyFiles(a, b, (one, other) => one.storedPath === other.storedPath)) return [];
  const isSameFile = anyFiles(a, b, (one, other) => one.checksum === other.checksum);
  const isSamePicture = anyFiles(a, b, showSamePaper);
  const isCopy = isSameFile || isSamePicture;
  return [
    isSameFile ? ({ code: "same_file" } as const) : undefined,
    isSamePicture ? ({ code: "same_paper" } as const) : undefined,
    a.allowance || b.allowance ? sameAllowance(a, b) : samePurchase(a, b, isCopy),
    mealInPerDiem(a, b) ?? mealInPerDiem(b, a),
  ].filter((objection) => objection !== undefined);
}

export const pairObjections = (expense: Examined, others: Examined[]): PairObjection[] =>
  others.flatMap((other) => objectionsToPair(expense, other).map((found) => ({ ...found, otherSeq: other.seq })));
