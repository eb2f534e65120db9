import { fold } from "../text/text";
import { findChain } from "./chains";
import { ADDRESS, LEGAL_FORM, TRADE, domainsIn, isInDomain, lettersOf } from "./names";
import type { Fragment, Row } from "./rows";

export interface Merchant {
  name: string;
  fragment: Fragment;
  isSure: boolean;
  /** The name comes from the list of known chains, so its spelling needs no correction. */
  isKnown?: boolean;
  category?: string;
}

const TOP_ROWS = 12;

const NOT_A_NAME =
  /\b(?:subject|sent|tel|fax|phone|e-?mail|date|datum|time|cashier|server|table|order|guest|copy|original|duplicate|reprint|page|qty|gst|vat|reg|customer|thanks?|welcome|willkommen|bienvenue|bienvenid[oa]s?|formerly|licensee|vente|sale|name|check|dine in|take ?(?:out|away)|to go|unit of|manager|survey|feedback|hotline)\b|영수증|전표|주문|領収|ありがとう|فاتور|رقم|invoice|receipt|rechnung|quittung|beleg|factur|fattura|ticket|kvitt|paragon|documento|cash ?(?:bill|sale)|www\.|https?:|@|\d[.,:]\d\d|\d{6}|:$|[:#] ?#?\d|^total|co(?:mpany)?\.? ?n[o0]\b/;
const GREETING =
  /^(?:welcome to|(?:thank ?you|thanks|tq) ?for ?(?:shopping|dining|choosing|visiting)(?: ?at| ?with)?|(?:herzlich )?willkommen (?:bei|im|in)|bienvenue (?:chez|a|au)|bienvenidos? a|(?:your )?(?:receipt|invoice) from|sold by|owned by|operated by|merchant|seller|상 ?호명?|가맹점명?|매장명):? ?/i;
const THANKS =
  /^thank(?:s| ?you) ?for ?(?:(?:shopping|dining) ?(?:at|with)|choosing|visiting) ?(?!us\b|our\b|at$|with$)\p{L}{3}/iu;
/** Labels that introduce the buyer's name. */
const BUYER = /^(?:bill(?:ed)? to|ship to|sold to|invoice to|customer|rechnungsadresse|factur[ea] a)\b/;
const TITLE = /\b(?:tax |sales )?(?:invoice|receipt|rechnung|quittung|facture|factura|fattura|factuur)\b.*$/i;

/** Extracts the name from a row, without a greeting, registration number, document title or trailing address. */
function nameIn(row: Row): string {
  const far = row.fragments.findIndex(
    (next, index) => next.left - (row.fragments[index - 1]?.right ?? next.left) > 3 * row.height,
  );
  const columns = far < 0 ? [row.fragments] : [row.fragments.slice(0, far), row.fragments.slice(far)];
  const names = columns.map((fragments) =>
    (
      fragments
        .map(({ text }) => text)
        .join(" ")
        .split(/ [·•|] /)[0] ?? ""
    )
      .replace(GREETING, "")
      .replace(/^#\d{3,} |^\d{4,} (?=.*(?:mart|store|shop))/i, "")
      .replace(/(?<=\p{L}) ?(?:(?:store )?#|\bno[:.]) ?\d+$/iu, "")
      .replace(TITLE, "")
      .replace(/ ?\(? ?(?:co\.? ?(?:no|reg)\W*)?(?:\b[a-z]{1,2})?\d{5,}(?:[ -]?[a-z]?\)?$|-[a-z]\b.*)/i, "")
      .replace(/^[^\p{L}\p{N}&(]+|[^\p{L}\p{N}.):]+$/gu, ""),
  );
  return names.find((name) => /\p{L}{2}/u.test(name) && !NOT_A_NAME.test(fold(name))) ?? "";
}

/** Whether a name has only a legal form and generic trade words, like "Bistro Bar" or "Trading Ltd". */
const isGeneric = (name: string) =>
  fold(name)
    .replace(LEGAL_FORM, "")
    .split(/[^\p{L}]+/u)
    .every(
      (word) =>
        word.length < 3 ||
        /^(?:the|bar|pub|club|food|and)$/.test(word) ||
        (word.search(TRADE) === 0 && word.length < 12),
    );

/** Detects a name that wraps: the second row starts with "&" or "(", or is too generic to be a name itself. */
const continues = (first: string, second: string) =>
  first !== "" && /[a-z]{3}/i.test(second) && (/^[&(]/.test(second) || isGeneric(second));

/** A slogan reads like a sentence, whereas a name is capitalised. */
const isSlogan = (name: string) =>
  (name.match(/ \p{Ll}{3}/gu)?.length ?? 0) >= 2 || name.split(" ").length > 5 || /^(?:you|we|your|our) /i.test(name);

/**
 * Scores the candidates for the seller's name.
 * The best is near the top, large, above the address, and has a legal form or a trade word.
 */
function printedName(allRows: Row[]): Merchant | null {
  const domains = domainsIn(allRows.map(({ plain }) => plain).join(" "));
  const rows = allRows.filter(({ text }, index) => index < TOP_ROWS || THANKS.test(text));
  const names = rows.map(nameIn);
  const usualHeight = allRows.map(({ height }) => height).sort((a, b) => a - b)[allRows.length >> 1] ?? 1;
  const isAddress = rows.map(({ plain }, index) => ADDRESS.test(names[index] ? fold(names[index]) : plain));
  const addressAt = isAddress.indexOf(true);
  const buyerAt = rows.findIndex(({ plain }) => BUYER.test(plain));

  // A logo may stack its words on separate rows of the same size.
  const isStacked = (index: number) => {
    const above = rows[index - 1];
    const row = rows[index];
    const areWords = [above, row].every((one) => one && /^\p{Lu}{3,}$/u.test(one.text) && !NOT_A_NAME.test(one.plain));
    return (
      index < 4 &&
      areWords &&
      above &&
      row &&
      Math.abs(above.height - row.height) < 0.2 * row.height &&
      row.middle - above.middle < 1.3 * row.height
    );
  };

  const candidates = rows.flatMap((row, index) => {
    const [own = "", next = ""] = [names[index], names[index + 1]];
    if (continues(names[index - 1] ?? "", own) || isStacked(index)) return [];
    const stack = isStacked(index + 1) ? names.slice(index, index + (isStacked(index + 2) ? 3 : 2)) : [own];
    const name = stack.length === 1 && continues(own, next) ? `${own} ${next}` : stack.join(" ");
    const plain = fold(name);
    const letters = plain.replace(/[^\p{L}]/gu, "").length;
    const hasLegalForm = LEGAL_FORM.test(plain);
    if (letters < 2 || letters < plain.length / 2.5 || name.length > 70 || (isAddress[index] && !hasLegalForm))
      return [];
    const score =
      3 -
      0.35 * Math.min(index, TOP_ROWS / 2 + (THANKS.test(row.text) ? 0 : index)) +
      Math.min(1, row.height / usualHeight - 1) +
      (hasLegalForm ? 3 : TRADE.test(plain) ? 1 : 0) +
      (GREETING.test(row.text) ? 2 : 0) +
      (isInDomain(name, domains) ? 2 : 0) -
      (isSlogan(name) && !hasLegalForm ? 1.5 : 0) +
      (addressAt > index && addressAt - index <= 3 ? 1 : 0) -
      (addressAt >= 0 && index > addressAt && !THANKS.test(row.text) ? 2 : 0) -
      (buyerAt >= 0 && index > buyerAt && index <= buyerAt + 3 ? 5 : 0) -
      (/^\d\d? ?x? \p{L}/u.test(name) && /[$€£]|\d[.,]\d\d/.test(row.text) ? 5 : 0) -
      (letters < 4 && /[a-z]/.test(plain) && !(letters === 3 && row.height > 1.3 * usualHeight) ? 1.5 : 0) -
      (isGeneric(name) && /[a-z]/.test(plain) ? 2.5 : 0) -
      // Handwriting and stamps have low OCR confidence, and printed names have capitals.
      (/\p{Lu}|\p{Lo}/u.test(name) ? 0 : 2) -
      8 * (1 - Math.min(...row.fragments.map(({ confidence }) => confidence)));
    return row.fragments.slice(0, 1).map((fragment) => ({ name, score, fragment }));
  });
  const [best] = candidates.sort((a, b) => b.score - a.score);
  return best && best.score > 0 ? { ...best, isSure: best.score >= 3 && best.fragment.confidence > 0.93 } : null;
}

/** A franchisee's own company name takes precedence over the chain's. */
export function findMerchant(rows: Row[]): Merchant | null {
  const printed = printedName(rows);
  const chain = findChain(rows);
  if (!chain) return printed;
  const category = chain.category || undefined;
  const letters = lettersOf(printed?.name ?? "");
  const isFuller = letters.startsWith(chain.key) && letters.length > chain.key.length + 3;
  if (printed && (isFuller || (LEGAL_FORM.test(fold(printed.name)) && !/\d/.test(printed.name))))
    return { ...printed, category };
  return { name: chain.name, fragment: chain.fragment, isSure: true, isKnown: true, category };
}
