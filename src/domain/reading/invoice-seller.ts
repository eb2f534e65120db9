import { fold } from "../text/text";
import { labelOf } from "./labels";
import type { Merchant } from "./merchant-name";
import { ADDRESS, LEGAL_FORM, TRADE, domainsIn, isInDomain, lettersOf } from "./names";
import { blockUnder, withoutLabel, type Parties } from "./parties";
import type { Fragment, Row } from "./rows";

const FOOTER = 0.85;

const TITLE =
  /\b(?:(?:tax|sales|vat|gst|commercial|simplified|final|guest|payment|order|booking|e-?ticket|electronic|passenger|your|ihre|votre) )*(?:invoice|receipt|folio|itinerary|confirmation|statement|credit note|rechnung|quittung|gutschrift|facture|factura|fattura|factuur|faktura|recibo|re[cç]u)\b.*$/i;
const NOT_A_NAME =
  /^(?:page|seite|date|datum|tel|phone|fax|e-?mail|web|iban|bic|swift|bank|vat|gst|gstin|abn|ust|tax|order|ref|reference|description|item|qty|quantity|paid|payment|original|copy|kopie|duplicate|draft|refund|this is|here is|online-?ticket|e-?ticket|thanks?|please|terms|notes?|summary|details|status|ticket|booking|united (?:states|kingdom)|germany|deutschland|france|nederland|ireland|australia|canada|india)\b|www\.|https?:|@|\d[.,:/]\d\d|\d{5}|:|发票/;
const NAME_IN_SENTENCE =
  /(?:thanks?(?: you)? for (?:choosing|(?:shopping|flying|staying|riding|travell?ing|booking|your (?:order|purchase|stay)) (?:with|at|from))|(?:receipt|invoice) from|welcome to|(?:©|\(c\)|copyright)(?: ?©)?(?: ?[\d–-]{4,9})?) +(\p{Lu}[^!,|·•]*?)(?:\.? all rights.*|[!,|·•].*|\. .*|\.?$)/iu;
const SELLER_DETAILS =
  /\b(?:vat|gst|gstin|abn|ust-?id\w*|tva|btw|kvk|siret|[cn]if|p\.? ?iva|tel|phone|telefon|registered|hrb|rcs|capital|steuernummer|amtsgericht|nip|www)\b|@/;
const SHORT_FORM = /\s(?:AB|AS|ASA|BV|NV|SA|SE|SL|UG|eG|Co\.?|SpA)$/;
const CARRIER = /\b(?:air|airlines?|airways|rail|railways?|trains?|bahn|inn|suites|resort|lodge|rentals?|cabs?)\b/;

/** Extracts the name at the start of a line, without a document title or a trailing address or number. */
function nameIn({ text }: Fragment): string {
  const spoken = NAME_IN_SENTENCE.exec(text)?.[1];
  const [first = ""] = (spoken ?? withoutLabel(text)).split(
    /\s*[·•|]\s*|\s[-–—/]\s|,\s(?!(?:inc|ltd|llc|llp|s\.?[al])\b)|\s\(|\s(?:is|ist) (?:a|registered|eine?)\b|(?<=\b(?:Ltd|Limited|Inc|LLC|GmbH|plc)\b\.?)\s(?!&)/i,
  );
  return first.replace(TITLE, "").replace(/^[^\p{L}\p{N}[]+|[^\p{L}\p{N}.)\]]+$/gu, "");
}

/**
 * Finds the seller on a typeset invoice. The name may be at the top, beside the buyer's, or only in the small print.
 */
export function findSeller(rows: Row[], { buyer, sellers }: Parties): Merchant | null {
  const fragments = rows.flatMap((row) => row.fragments);
  const usualHeight = fragments.map(({ height }) => height).sort((a, b) => a - b)[fragments.length >> 1] ?? 1;
  const others = fragments.filter((one) => !buyer.has(one));
  const domains = domainsIn(fold(others.map(({ text }) => text).join(" ")));
  const buyerNames = new Set([...buyer].map((one) => lettersOf(nameIn(one))));
  const priced = new Set(rows.filter(({ text }) => /\d[.,]\d\d(?![\d./])/.test(text)).flatMap((row) => row.fragments));
  const named = others.map((fragment) => ({ fragment, name: nameIn(fragment) }));

  const candidates = named.flatMap(({ fragment, name }, index) => {
    const plain = fold(name);
    const letters = lettersOf(name);
    const hasLegalForm = LEGAL_FORM.test(plain) || SHORT_FORM.test(name);
    if (!/\p{L}{2}/u.test(name) || name.length > 70 || plain.split(" ").length > 8) return [];
    if (!hasLegalForm && (NOT_A_NAME.test(plain) || ADDRESS.test(plain) || fragment.text.endsWith(":"))) return [];
    const block = blockUnder(fragment, fragments).map(({ text }) => fold(text));
    const around = [fold(fragment.text).slice(plain.length), ...block];
    const isRepeated = named.some(
      (other) => other.fragment !== fragment && letters.length > 3 && lettersOf(other.name).startsWith(letters),
    );
    const { page, y } = fragment.region;
    const isLogo =
      page === 1 &&
      y < 0.12 &&
      fragment.height > 1.4 * usualHeight &&
      name === fragment.text &&
      plain.split(" ").length <= 3;
    const score =
      (page === 1 ? Math.max(0, 2 - 8 * y) + Math.max(0, 1 - index / 3) : 0) +
      1.5 * Math.max(-0.2, Math.min(1, fragment.height / usualHeight - 1)) +
      (sellers.has(fragment) ? (/^(?:from|von)\b/.test(fold(fragment.text)) && !hasLegalForm ? 1 : 4) : 0) +
      (NAME_IN_SENTENCE.test(fragment.text) ? 3 : 0) +
      // Companies must state their legal name, and most do so in the footer.
      (y > FOOTER && hasLegalForm && around.some((text) => SELLER_DETAILS.test(text) || ADDRESS.test(text)) ? 3 : 0) +
      (isLogo && !labelOf(plain) ? 3 : 0) +
      (hasLegalForm ? 2.5 : TRADE.test(plain) || CARRIER.test(plain) ? 1 : 0) +
      (isInDomain(name, domains) ? 3 : 0) +
      (isRepeated ? 1 : 0) +
      (around.slice(0, 3).some((text) => ADDRESS.test(text)) ? 1 : 0) +
      (around.some((text) => SELLER_DETAILS.test(text)) ? 1.2 : 0) -
      (buyerNames.has(letters) ? 6 : 0) -
      (priced.has(fragment) ? 2 : 0) -
      (/\bbank\b|sparkasse|banque|\biban\b/.test(plain) || NOT_A_NAME.test(plain) ? 3 : 0) -
      (!hasLegalForm && labelOf(plain) ? 1.5 : 0) -
      (/^\p{Ll}/u.test(name) && !isLogo ? 1 : 0);
    return { name, fragment, score };
  });
  const [best] = candidates.sort((a, b) => b.score - a.score);
  return best && best.score > 1.5 ? { ...best, isSure: best.score >= 4 } : null;
}
