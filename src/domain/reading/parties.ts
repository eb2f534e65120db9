// An invoice names two parties, and the buyer's name and address must not be mistaken for the seller's.
import { fold } from "../text/text";
import type { Fragment, Row } from "./rows";

const BUYER =
  /^(?:(?:bill(?:ed|ing)?|ship(?:ped)?|sold|invoiced?|deliver(?:ed)?|issued|charged?|prepared) ?(?:to|for)|(?:billing|shipping|delivery|invoice|service) (?:address|details|information)|(?:customer|client|buyer|purchaser|guest|passenger|travell?er|recipient|account holder|company)(?: name| details| information| address)?(?= ?:|$)|to(?= ?:|$)|attn|attention|rechnungs(?:adresse|anschrift|empfanger)|liefer(?:adresse|anschrift)|(?:kunde|kaufer|empfanger|gast|acheteur|destinataire|cliente|klant|afnemer|kund)(?= ?[:/]|$)|factur(?:e|ar|ado) a\b|adresse de (?:facturation|livraison)|direccion de (?:facturacion|envio)|datos del cliente|spett|factuuradres|afleveradres|nabywca|odbiorca|odberatel|kopare|vos coordonnees|购买方|購買方)/;
const SELLER =
  /^(?:(?:sold|issued|operated|supplied|provided|billed) by|(?:bill|invoice|receipt) from|(?:pay(?:able)?|remit) to|(?:from|seller|supplier|vendor|merchant|verkaufer|lieferant|rechnungssteller|vendeur|emetteur|fournisseur|emisor|vendedor|fornitore|leverancier|销售方)(?: name| details)?(?= ?[:/]|$)|sprzedawca|dodavatel|issuing (?:airline|carrier)|verkauft von|vendu par|vendido por|venduto da|verkocht door)/;
const PERSON = /^(?:mr|mrs|ms|dr|herrn?|frau|monsieur|madame|mme|dhr|mevr|sra?|dear|hi|hello|z\.? ?hd?|t\.a\.v)\b/;
const MAX_BLOCK = 6;

/** Returns the lines just below a fragment that are left- or right-aligned with it. */
export function blockUnder(start: Fragment, fragments: Fragment[]): Fragment[] {
  const block: Fragment[] = [];
  for (const one of fragments) {
    const last = block.at(-1) ?? start;
    const gap = (one.middle - last.middle) / Math.max(one.height, last.height);
    const isFlush = Math.min(Math.abs(one.left - last.left), Math.abs(one.right - last.right)) < one.height;
    if (one.region.page === start.region.page && isFlush && gap > 0.5 && gap < (block.length > 0 ? 1.9 : 2.8))
      block.push(one);
  }
  return block.slice(0, MAX_BLOCK);
}

/** Returns the lines that a label refers to. They start in the same fragment, below it or beside it. */
function namedBy(label: Fragment, pattern: RegExp, row: Row, fragments: Fragment[]): Fragment[] {
  const isLabel = ({ text }: Fragment) => BUYER.test(fold(text)) || SELLER.test(fold(text)) || text.endsWith(":");
  const withBlock = (first: Fragment) => {
    const block = blockUnder(first, fragments);
    const end = block.findIndex(isLabel);
    return end < 0 ? block : block.slice(0, end);
  };
  if (
    /\p{L}{2}/u.test(
      fold(label.text)
        .replace(pattern, "")
        .replace(/^ ?\/ ?\S+/, ""),
    )
  )
    return [label, ...withBlock(label)];
  const beside = row.fragments[row.fragments.indexOf(label) + 1];
  const under = withBlock(label);
  const isBeside = beside && !isLabel(beside) && (under.length === 0 || beside.left - label.right < 4 * label.height);
  return isBeside ? [beside, ...withBlock(beside)] : under;
}

export interface Parties {
  /** Each line of the buyer's names and addresses. */
  buyer: Set<Fragment>;
  /** The first line after each label for the seller. */
  sellers: Set<Fragment>;
}

export function partiesIn(rows: Row[]): Parties {
  const fragments = rows.flatMap((row) => row.fragments);
  const blocksOf = (pattern: RegExp) =>
    rows.flatMap((row) =>
      row.fragments
        .filter(({ text }) => pattern.test(fold(text)))
        .map((label) => namedBy(label, pattern, row, fragments)),
    );
  // A letter layout has no label: the buyer is below a small return address line, or in a block with a person's name.
  const underSender = fragments
    .filter(
      ({ text, region }) =>
        region.page === 1 && region.y < 0.3 && /\p{L}.*(?:[·•|,]| - ).*\d.*(?:[·•|,]| - ).*\d{4}/u.test(text),
    )
    .flatMap((sender) => blockUnder(sender, fragments).filter(({ height }) => height > 1.1 * sender.height));
  const withPerson = fragments
    .filter(({ text }) => PERSON.test(fold(text)))
    .flatMap((person) => [
      ...fragments.filter(
        (above) =>
          above.height <= 1.1 * person.height && blockUnder(above, fragments)[0] === person && above.region.y > 0.1,
      ),
      person,
      ...blockUnder(person, fragments),
    ]);
  const sellers = new Set(blocksOf(SELLER).flatMap((block) => block.slice(0, 1)));
  const buyer = [...blocksOf(BUYER).flat(), ...underSender, ...withPerson].filter((one) => !sellers.has(one));
  return { buyer: new Set(buyer), sellers };
}

export function withoutLabel(text: string): string {
  const label = SELLER.exec(fold(text))?.[0] ?? BUYER.exec(fold(text))?.[0] ?? "";
  return text.slice(label.length).replace(/^[\s:]+/, "");
}
