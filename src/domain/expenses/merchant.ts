import { editDistance, fold } from "../text/text";

const LEGAL_FORM =
  /(?: (?:inc|llc|llp|ltd|limited|plc|co|corp|pty|pte|pvt|sdn|bhd|gmbh|ag|kg|ug|sa|sas|sarl|srl|spa|sl|bv|nv|ab|as|aps|oy|sro|kft))+$/;

/** Normalises a merchant's name for comparison: removes case, accents, punctuation, spaces and the legal form. */
export function merchantKey(name: string): string {
  const words = fold(name)
    .replaceAll(".", "")
    .replace(/[^\p{L}\p{N}\p{M}]+/gu, " ")
    .trim();
  return words.replace(/^the /, "").replace(LEGAL_FORM, "").replaceAll(" ", "");
}

/**
 * Whether two keys may be the same merchant, allowing for substrings and typos but not for different branch numbers.
 */
export function isLikeMerchant(a: string, b: string): boolean {
  if (a === "" || b === "") return false;
  const [short, long] = a.length <= b.length ? [a, b] : [b, a];
  const [shortDigits, longDigits] = [short, long].map((key) => key.replace(/\D/g, ""));
  if (shortDigits && longDigits && shortDigits !== longDigits) return false;
  if (short.length >= 4 ? long.includes(short) : short === long || (short.length === 3 && long.startsWith(short)))
    return true;
  return editDistance(a, b) <= long.length / 5;
}
