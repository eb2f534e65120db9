// Fuzzy-matches a merchant's name against a bank's descriptor, which may be truncated, lack vowels or start with a
// payment processor's prefix.
import { fold } from "../text/text";

const setOf = (words: string) => new Set(words.trim().split(/\s+/));

const FILLERS = setOf(`the and of by at de la le el der die das und et inc llc ltd limited plc co corp company gmbh ag
  kg sa sas sarl srl spa bv nv ab com www net sq tst pp sp paypal sumup izettle zettle pos purchase debit card payment`);

/** Many merchants share these words and banks often drop them, so they weigh less. */
const COMMON =
  setOf(`hotel hotels inn cafe coffee restaurant bar grill kitchen bistro bakery pub store stores shop market
  supermarket air airlines airways lines taxi cab cars parking station service services supply supplies office group
  technologies international systems online express city house center centre street`);
const COMMON_WEIGHT = 0.25;

export const wordsOfName = (name: string) =>
  (
    fold(name)
      .replace(/['’]/g, "")
      .match(/\p{L}+|(?<![\p{L}\d#*-])\d{1,3}(?![\d.,])/gu) ?? []
  ).filter((word, _, all) => !FILLERS.has(word) || all.every((other) => FILLERS.has(other)));

/** Whether `short` abbreviates `word`, as "ct" does "court" and "amzn" does "amazon". */
function isShortFor(short: string, word: string): boolean {
  if (short.length < 2 || short[0] !== word[0] || /\d/.test(short)) return false;
  if (word.startsWith(short)) return short.length >= 3 || ["st", "av", "co"].includes(short);
  let at = 0;
  for (const letter of word) if (letter === short[at]) at++;
  const hasVowel = /[aeiou]/.test(short.slice(1));
  return (
    at === short.length &&
    (hasVowel
      ? short.length >= 4 && short.length * 3 >= word.length * 2
      : short.length > 2 || word.endsWith(short.slice(1)))
  );
}

/** German banks write "ue" where folding gives "u". */
const withoutUmlauts = (word: string) => word.replace(/([aou])e/g, "$1");

/** Returns a similarity score from 0 to 1: how much of the name appears in the bank's descriptor. */
export function nameSimilarity(name: string[], text: string[]): number {
  const whole = name.join("");
  const joined = text.join("");
  if (whole === "" || joined === "") return 0;
  const isSame = (word: string, part: string) =>
    part === word || isShortFor(part, word) || withoutUmlauts(part) === withoutUmlauts(word);
  const starts = text.map((_, at) => text.slice(at, at + name.length + 1).join(""));
  const isCut = (part: string) => part.length >= 8 && whole.startsWith(part);
  if (
    (whole.length >= 8 && starts.some((start) => start.startsWith(whole))) ||
    text.includes(whole) ||
    text.some(isCut)
  )
    return 1;
  if (name.length >= 3 && text.includes(name.map((word) => word[0]).join(""))) return 0.8;

  const weightOf = (word: string): number => (COMMON.has(word) || /^\d/.test(word) ? COMMON_WEIGHT : 1);
  const places = name.map((word) =>
    text.findIndex(
      (part) => isSame(word, part) || (word.length >= 6 && part.length > word.length + 1 && part.includes(word)),
    ),
  );
  const found = name.filter((_, at) => places[at] !== -1);
  const all = name.map(weightOf).reduce((a, b) => a + b);
  if (!found.some((word) => weightOf(word) === 1) && found.length < name.length) return 0;
  // A single matching word after the descriptor's start is probably the town: "Hotel Berlin" is not
  // "REWE MARKT BERLIN".
  if (found.length === 1 && name.length > 1 && Math.max(...places) > 0) return 0.4;
  // A descriptor with no other significant words is probably the name, truncated.
  const saysNothingElse = text.every((part, at) => places.includes(at) || part.length < 3 || /^\d/.test(part));
  const share = found.map(weightOf).reduce((a, b) => a + b, 0) / all;
  return Math.max(share, saysNothingElse ? 0.75 : 0);
}

/** Guesses the merchant's name from a bank's descriptor. */
export function merchantIn(description: string): string {
  const [first = ""] = description.replace(/^\w{2,6} ?\* ?/, "").split(/ · |[*#]| \d{3,}/);
  const name = first.trim() || description;
  return name === name.toUpperCase()
    ? name.toLowerCase().replace(/(?<![\p{L}'.])\p{L}/gu, (one) => one.toUpperCase())
    : name;
}
