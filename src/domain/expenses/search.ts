import { toDecimal } from "../money/money";
import { fold } from "../text/text";
import type { Claim } from "./claim";
import { keysWith } from "./fields";

/** Returns the searchable text of an expense. */
export function searchText(claim: Claim, files: { originalFilename: string }[], readText = ""): string {
  const { amount, currency } = claim;
  const typed = keysWith("isFreeText").map((key) => claim[key]);
  const names = files.map(({ originalFilename }) => originalFilename);
  return fold([...typed, readText, ...names, amount ? toDecimal(amount, currency) : ""].join(" "));
}

const QUOTED_OR_WORD = /["“„«]([^"“”„«»]*)["“”»]|(?<!\S)['‘]([^'‘’]*)['’](?!\S)|([^\s"“”„«»]+)/g;
const AMOUNT = /^[$€£¥]?(\d{1,3}(?:[.,']\d{3})+|\d+)(?:[.,](\d\d?))?[$€£¥]?$/;

/** An amount is indexed as a plain decimal, but the receipt's text may have it in the format that the user typed. */
function spellingsOf(word: string): string[] {
  const [, whole, cents] = AMOUNT.exec(word) ?? [];
  return whole ? [...new Set([word, whole.replace(/\D/g, "") + (cents ? `.${cents}` : "")])] : [word];
}

/**
 * Parses a query into words and quoted phrases, each with its alternative spellings. An expense must match every term.
 */
export function searchTerms(typed: string): string[][] {
  const query = fold(typed);
  const terms = [...query.matchAll(QUOTED_OR_WORD)].flatMap(([whole, inDouble, inSingle, word]) => {
    const text = (inDouble ?? inSingle ?? word ?? "").trim();
    // One or two letters occur in almost any text, so when quoted they must match as a whole word.
    if (!word && /^\w\w?$/.test(text)) return [[whole, ` ${text} `]];
    return text ? [spellingsOf(text)] : [];
  });
  return terms.length === 0 && query ? [[query]] : terms;
}
