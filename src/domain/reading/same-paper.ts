import { editDistance, fold } from "../text/text";

/** What is compared to tell whether two files show one piece of paper. */
export interface Paper {
  text: string;
  expenseDate: string | null;
  amount: string | null;
  /** A 64-bit hash of the picture for each quarter turn, in hex. */
  pictureHash: string;
}

/** With less text than this, pixels decide. With more they mislead, since all receipts of one shop look alike. */
const LITTLE_TEXT = 40;
const MAX_DIFFERENT_BITS = 6;
const MAX_KEYS_A_KIND = 6;
const COMPARED_CHARACTERS = 4000;
const MIN_SHARED = { withTime: 0.5, withoutTime: 0.7, figures: 0.7, figuresOfOneTotal: 0.5 };

const matches = (text: string, pattern: RegExp) => [
  ...new Set([...text.matchAll(pattern)].map((match) => match.slice(1).join(""))),
];

function marksOf({ text }: Paper) {
  const plain = text.slice(0, COMPARED_CHARACTERS).split("\n").map(fold).join("\n");
  // Opening hours are the same on every visit.
  const moments = plain
    .replace(/(?<=[./-]20\d\d)(?=\d\d?:)/g, " ")
    .replace(/\d\d?:\d\d ?(?:[ap]m|h|uhr)? ?(?:-|–|to|bis) ?\d\d?:\d\d/g, "");
  return {
    letters: plain.replace(/[^\p{L}\p{N}]/gu, ""),
    digits: plain.replace(/\D/g, ""),
    moments,
    times: matches(moments, /(?<!\d:?)([0-2]?\d) ?: ?([0-5]\d)(?: ?: ?([0-5]\d)|(?!\d))/g).map((time) =>
      time.replace(/^\d(?=(\d\d)+$)/, "0$&"),
    ),
    figures: matches(plain, /(\d+)[.,] ?(\d\d)(?![\d./])/g),
    /** Numbers that a till counts up: of the receipt, the order, the transaction. */
    serials: matches(
      plain,
      /(?:invoice|inv|receipt|rcpt|bill|order|check|chk|ticket|trans|trn|doc|slip|ref|beleg|bon|rechnung|fact?t?ur[ae])[^\d\n]{0,14}(\d[\d/-]*\d)(?![.,:]\d)/g,
    ),
    longNumbers: matches(plain, /(\d{6,})/g),
  };
}

const turnsOf = ({ pictureHash }: Paper) => pictureHash.match(/.{16}/g) ?? [];

const bitsIn = (bits: bigint) => bits.toString(2).replaceAll("0", "").length;

/** The keys that a paper is filed under. Another picture of it shares one even if a field is misread or cut off. */
export function paperKeys(paper: Paper): string[] {
  const { letters, times, longNumbers } = marksOf(paper);
  if (letters.length < LITTLE_TEXT) {
    return turnsOf(paper).flatMap((hash) => [0, 4, 8, 12].map((at) => `p ${at} ${hash.slice(at, at + 4)}`));
  }
  const { expenseDate: date, amount } = paper;
  const minutes = times.slice(0, 2).map((time) => time.slice(0, 4));
  return [
    ...(date && amount ? [`d ${date} ${amount}`] : [`l ${letters.slice(0, 24)}`]),
    ...[date, amount].flatMap((field) => (field ? minutes.map((minute) => `t ${field} ${minute}`) : [])),
    ...longNumbers.slice(0, MAX_KEYS_A_KIND).map((number) => `n ${number.slice(-12)}`),
  ];
}

function looksAlike(a: Paper, b: Paper): boolean {
  const [upright] = turnsOf(a).map((hash) => BigInt(`0x${hash}`));
  // A blank picture is like every other blank one.
  if (upright === undefined || bitsIn(upright) <= MAX_DIFFERENT_BITS) return false;
  return turnsOf(b).some((hash) => bitsIn(upright ^ BigInt(`0x${hash}`)) <= MAX_DIFFERENT_BITS);
}

/** The share of the shorter list that the longer has too, so that a crop does not count against a match. */
function shared(a: string[], b: string[]): number {
  const [few, many] = a.length <= b.length ? [a, new Set(b)] : [b, new Set(a)];
  return few.length === 0 ? 1 : few.filter((item) => many.has(item)).length / few.length;
}

const runsOf = (letters: string) => [...new Set(Array.from(letters.slice(3), (_, at) => letters.slice(at, at + 4)))];

/** A number that stands in one text, where the other has a slightly different one and not this. */
const hasCountedOn = (a: string[], b: string[]) =>
  a.some(
    (one) =>
      !b.includes(one) &&
      b.some((other) => !a.includes(other) && other.length === one.length && editDistance(one, other) <= 4),
  );

/** Whether a text has that time, even with a colon lost or misread, but not with other seconds. */
function hasTime(text: string, time: string): boolean {
  const [hour = "", minute, second] = time.match(/\d\d/g) ?? [];
  const gap = "[ :.,;-]{0,3}";
  return new RegExp(`${hour.replace(/^0/, "(?:0|(?<!\\d))")}${gap}${minute}${second ? gap + second : "(?!\\d)"}`).test(
    text,
  );
}

export function isSamePaper(a: Paper, b: Paper): boolean {
  const one = marksOf(a);
  const other = marksOf(b);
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
  const objections = [
    differs("expenseDate"),
    // In the same minute and with the same other figures, another total is a misread one.
    hasOtherFigures || (differs("amount") && sameTimes.length === 0),
    sameTimes.length === 0 && one.times.length > 0 && other.times.length > 0,
    hasCountedOn(one.serials, other.serials),
  ].filter(Boolean).length;
  // Two visits never share a second, so beside one a single objection is a misreading.
  const mostObjections = sameTimes.some((time) => time.length > 4 && !time.endsWith("00")) ? 1 : 0;
  const leastShared = sameTimes.length > 0 ? MIN_SHARED.withTime : MIN_SHARED.withoutTime;
  return objections <= mostObjections && shared(runsOf(one.letters), runsOf(other.letters)) >= leastShared;
}
