import { memoizeFor } from "../lists/memoize";
import { editDistance, fold } from "../text/text";
import type { Paper } from "./combine";

/** The data used to detect that two files show the same physical receipt. */
export interface Pictured {
  text: string;
  expenseDate: string | null;
  amount: string | null;
  /** A 64-bit perceptual hash for each of the four rotations, in hex. */
  pictureHash: string | null;
}

/**
 * Below this many characters, compare image hashes.
 * With more text they mislead, since one shop's receipts all look alike.
 */
const LITTLE_TEXT = 40;
const MAX_DIFFERENT_BITS = 6;
const MAX_KEYS_PER_KIND = 6;
const COMPARED_CHARACTERS = 4000;
const MIN_SHARED = { withTime: 0.5, withoutTime: 0.7, figures: 0.7, figuresOfOneTotal: 0.5 };

const matches = (text: string, pattern: RegExp) => [
  ...new Set([...text.matchAll(pattern)].map((match) => match.slice(1).join(""))),
];

const fourGramsOf = (letters: string) => [
  ...new Set(Array.from(letters.slice(3), (_, at) => letters.slice(at, at + 4))),
];

function featuresIn(text: string) {
  const plain = text.slice(0, COMPARED_CHARACTERS).split("\n").map(fold).join("\n");
  // Ignore opening hours, which are the same on every receipt from a shop.
  const moments = plain
    .replace(/(?<=[./-]20\d\d)(?=\d\d?:)/g, " ")
    .replace(/\d\d?:\d\d ?(?:[ap]m|h|uhr)? ?(?:-|–|to|bis) ?\d\d?:\d\d/g, "");
  const letters = plain.replace(/[^\p{L}\p{N}]/gu, "");
  return {
    letters,
    fourGrams: fourGramsOf(letters),
    digits: plain.replace(/\D/g, ""),
    moments,
    times: matches(moments, /(?<!\d:?)([0-2]?\d) ?: ?([0-5]\d)(?: ?: ?([0-5]\d)|(?!\d))/g).map((time) =>
      time.replace(/^\d(?=(\d\d)+$)/, "0$&"),
    ),
    figures: matches(plain, /(\d+)[.,] ?(\d\d)(?![\d./])/g),
    /** Sequential numbers from the till: receipt, order and transaction numbers. */
    serials: matches(
      plain,
      /(?:invoice|inv|receipt|rcpt|bill|order|check|chk|ticket|trans|trn|doc|slip|ref|beleg|bon|rechnung|fact?t?ur[ae])[^\d\n]{0,14}(\d[\d/-]*\d)(?![.,:]\d)/g,
    ),
    longNumbers: matches(plain, /(\d{6,})/g),
  };
}

/** A paper is compared with many others, and parsing its text takes longer than a comparison. */
const featuresOf = memoizeFor(({ text }: Pick<Pictured, "text">) => featuresIn(text));

const rotationHashes = ({ pictureHash }: Pictured) => pictureHash?.match(/.{16}/g) ?? [];

const countBits = (bits: bigint) => bits.toString(2).replaceAll("0", "").length;

/**
 * Returns the index keys for finding duplicate candidates.
 * Another photo of the same receipt shares at least one, even if a field is misread or cropped.
 */
export function paperKeys(paper: Pictured): string[] {
  const { letters, times, longNumbers } = featuresOf(paper);
  if (letters.length < LITTLE_TEXT) {
    return rotationHashes(paper).flatMap((hash) => [0, 4, 8, 12].map((at) => `p ${at} ${hash.slice(at, at + 4)}`));
  }
  const { expenseDate: date, amount } = paper;
  const minutes = times.slice(0, 2).map((time) => time.slice(0, 4));
  return [
    ...(date && amount ? [`d ${date} ${amount}`] : [`l ${letters.slice(0, 24)}`]),
    ...[date, amount].flatMap((field) => (field ? minutes.map((minute) => `t ${field} ${minute}`) : [])),
    ...longNumbers.slice(0, MAX_KEYS_PER_KIND).map((number) => `n ${number.slice(-12)}`),
  ];
}

function looksAlike(a: Pictured, b: Pictured): boolean {
  const [upright] = rotationHashes(a).map((hash) => BigInt(`0x${hash}`));
  // All blank images have nearly the same hash, so they must not match.
  if (upright === undefined || countBits(upright) <= MAX_DIFFERENT_BITS) return false;
  return rotationHashes(b).some((hash) => countBits(upright ^ BigInt(`0x${hash}`)) <= MAX_DIFFERENT_BITS);
}

/**
 * Returns the fraction of the shorter list that is also in the longer, so that cropping does not count against a match.
 */
function shared(a: string[], b: string[]): number {
  const [few, many] = a.length <= b.length ? [a, new Set(b)] : [b, new Set(a)];
  return few.length === 0 ? 1 : few.filter((item) => many.has(item)).length / few.length;
}

/** Whether the lists have similar but different serial numbers, which suggests two receipts from the same till. */
const hasDifferentSerial = (a: string[], b: string[]) =>
  a.some(
    (one) =>
      !b.includes(one) &&
      b.some((other) => !a.includes(other) && other.length === one.length && editDistance(one, other) <= 4),
  );

/** Whether a text contains the time. Tolerates a dropped or misread colon, but not different seconds. */
function hasTime(text: string, time: string): boolean {
  const [hour = "", minute, second] = time.match(/\d\d/g) ?? [];
  const gap = "[ :.,;-]{0,3}";
  return new RegExp(`${hour.replace(/^0/, "(?:0|(?<!\\d))")}${gap}${minute}${second ? gap + second : "(?!\\d)"}`).test(
    text,
  );
}

export function isSamePaper(a: Pictured, b: Pictured): boolean {
  const one = featuresOf(a);
  const other = featuresOf(b);
  if (Math.min(one.letters.length, other.letters.length) < LITTLE_TEXT) {
    return looksAlike(a, b) && (one.digits === other.digits || !one.digits || !other.digits);
  }
  const sameTimes = [
    ...one.times.filter((time) => hasTime(other.moments, time)),
    ...other.times.filter((time) => hasTime(one.moments, time)),
  ];
  const differs = (field: "expenseDate" | "amount") => a[field] !== null && b[field] !== null && a[field] !== b[field];
  const hasOtherFigures =
    shared(one.figures, other.figures) < (differs("amount") ? MIN_SHARED.figures : MIN_SHARED.figuresOfOneTotal);
  const mismatches = [
    differs("expenseDate"),
    // If the time and the other figures match, a different total is an OCR error.
    hasOtherFigures || (differs("amount") && sameTimes.length === 0),
    sameTimes.length === 0 && one.times.length > 0 && other.times.length > 0,
    hasDifferentSerial(one.serials, other.serials),
  ].filter(Boolean).length;
  // Two purchases never share a time to the second, so with such a match a single mismatch is taken as an OCR error.
  const maxMismatches = sameTimes.some((time) => time.length > 4 && !time.endsWith("00")) ? 1 : 0;
  const minShared = sameTimes.length > 0 ? MIN_SHARED.withTime : MIN_SHARED.withoutTime;
  return mismatches <= maxMismatches && shared(one.fourGrams, other.fourGrams) >= minShared;
}

export const hoursOn = (paper: Paper) => featuresOf(paper).times.map((time) => Number(time.slice(0, 2)));

const minutesOf = (time: string) => Number(time.slice(0, 2)) * 60 + Number(time.slice(2, 4));

/** What tells two papers from one till apart, or ties a slip to its bill. */
export function differencesOf(a: Pick<Pictured, "text">, b: Pick<Pictured, "text">) {
  const one = featuresOf(a);
  const other = featuresOf(b);
  const gaps = one.times.flatMap((time) => other.times.map((then) => Math.abs(minutesOf(time) - minutesOf(then))));
  return {
    hasSameLayout:
      Math.min(one.letters.length, other.letters.length) >= LITTLE_TEXT &&
      shared(one.fourGrams, other.fourGrams) >= MIN_SHARED.withTime,
    hasSerials: one.serials.length > 0 && other.serials.length > 0,
    hasOtherSerial: hasDifferentSerial(one.serials, other.serials),
    /** Undefined unless both have a time of day. */
    minutesApart: gaps.length > 0 ? Math.min(...gaps) : undefined,
  };
}
