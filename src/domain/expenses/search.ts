import { toDecimal } from "../money/money";
import { fold } from "../text/text";
import type { Claim } from "./claim";
import { keysWith } from "./fields";

/** What search looks through for one expense. */
export function searchText(claim: Claim, files: { originalFilename: string }[], readText = ""): string {
  const { amount, currency } = claim;
  const typed = keysWith("isFreeText").map((key) => claim[key]);
  const names = files.map(({ originalFilename }) => originalFilename);
  return fold([...typed, readText, ...names, amount ? toDecimal(amount, currency) : ""].join(" "));
}

const QUOTED_OR_WORD = /["“„«]([^"“”„«»]*)["“”»]|(?<!\S)['‘]([^'‘’]*)['’](?!\S)|([^\s"“”„«»]+)/g;
const AMOUNT = /^[$€£¥]?(\d{1,3}(?:[.,']\d{3})+|\d+)(?:[.,](\d\d?))?[$€£¥]?$/;

/** An amount is stored plain, and may stand in a receipt's text as it was typed. */
function spellingsOf(word: string): string[] {
  const [, whole, cents] = AMOUNT.exec(word) ?? [];
  return whole ? [...new Set([word, whole.replace(/\D/g, "") + (cents ? `.${cents}` : "")])] : [word];
}

/** What an expense has to hold: each word or quoted phrase, in one of its spellings. */
export function searchTerms(typed: string): string[][] {
  const query = fold(typed);
  const terms = [...query.matchAll(QUOTED_OR_WORD)].flatMap(([whole, inDouble, inSingle, word]) => {
    const text = (inDouble ?? inSingle ?? word ?? "").trim();
    // One or two letters are in nearly any text, so in quotes they are meant as a word.
    if (!word && /^\w\w?$/.test(text)) return [[whole, ` ${text} `]];
    return text ? [spellingsOf(text)] : [];
  });
  return terms.length === 0 && query ? [[query]] : terms;
}
