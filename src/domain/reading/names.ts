// Patterns for recognising merchant names, and helpers that normalise their spelling.
import { fold } from "../text/text";

export const LEGAL_FORM =
  /s[do]n\.? ?[b8]h[do]|(?:bhd| [38]hd| sb)\b|\b(?:berhad|s\/b|inc|llc|llp|ltd|limited|plc|corp|corporation|company|pty|gmbh|ag|kg|ohg|e\.k|sarl|s\.a\.r\.l|sas|s\.?r\.?l|s\.p\.a|s\.l|s\.a\.u|s\.a|b\.v|n\.v|aps|a\/s|oy|s\.r\.[o0]|d\.o\.o|sp\. ?z ?o\.? ?o|kft|lda)\b|有限公司|株式会社|주식회사|\(주\)|شركة/;
export const TRADE =
  /enterprise|trading|restaur|restoran|ristorante|trattoria|pizzeria|bistro|brasserie|caf+e|coffee|baker|backerei|boulangerie|kitchen|grill|diner|hotel|market|markt|mart\b|store|shop|pharma|apothe|farmacia|hardware|station[ae]ry|book|taxi|motor|parking|museum|supermerc|مطعم|صيدلي/;
export const ADDRESS =
  /\b(?:street|st|road|rd|avenue|ave|blvd|lane|drive|suite|floor|level|lot|unit|jalan|jln|taman|lorong|rue|calle|avda|via|viale|piazza|rua|ul|platz|str|weg|no)\b.*\d|\d.*\b(?:street|st|road|rd|route|hwy|highway|pkwy|avenue|ave|lane|drive|dr|walk|way|square|place|broadway|floor|jalan|jln|rue)\b|\bblvd\b|^(?:jalan|taman|bandar)|(?:stra(?:ss|b)e|str\.|straat|gatan|gade|platz|weg|allee|laan|ring|damm|gasse) ?\d|(?:^|[ ,])\d{4,5} ?[a-z]{3}|[a-z],? \d{5}\b|\bp\.? ?o\.? box|\b[a-z]{1,2}\d\d? \d[a-z]{2}$/;

export const lettersOf = (name: string) => fold(name).replace(/[^\p{L}\p{N}]/gu, "");

const MAIL_PROVIDERS = /^(?:gmail|yahoo|hotmail|outlook|icloud|gmx|web|example|facebook|instagram|twitter|mail)$/;

/** Extracts the domain names from a text's web and e-mail addresses: "alder" for www.alder.co.uk. */
export const domainsIn = (plain: string) =>
  [
    ...plain.matchAll(
      /([a-z][a-z\d-]{2,})\.(?:com?\.[a-z]{2}|com|net|org|io|example|de|fr|nl|es|it|ie|ch|at|be|se|dk|ca|in|eu|co)(?![a-z]|\.[a-z])/g,
    ),
  ]
    .map(([, name = ""]) => name.replaceAll("-", ""))
    .filter((name) => !MAIL_PROVIDERS.test(name));

export function isInDomain(name: string, domains: string[]): boolean {
  const letters = lettersOf(fold(name).replace(LEGAL_FORM, "").replace(/^the /, ""));
  const [first = ""] = fold(name).replace(/^the /, "").split(" ").map(lettersOf);
  return domains.some(
    (domain) =>
      letters.length >= 3 &&
      (letters.startsWith(domain) || domain.includes(letters) || (first.length > 4 && domain.startsWith(first))),
  );
}

const SPELLINGS = new Map(
  "GmbH AG KG OHG UG LLC LLP PLC SARL SAS SRL SpA ApS AB AS BV NV SA Sdn Bhd Ltd Pty Pte Pvt Mr Mrs Dr St USA UK"
    .split(" ")
    .map((word) => [word.toUpperCase(), word]),
);
const SMALL_WORDS = /^(?:OF|AND|AT|THE|DE|DU|DES|DEL|DI|DA|LA|LE|UND|VAN|VON|DER|ET|EN|Y|E|N)$/;

function wordAsWritten(word: string, index: number, name: string): string {
  const known = SPELLINGS.get(word);
  if (known) return known;
  if (index > 0 && (SMALL_WORDS.test(word) || /\p{L}{2}['’]$/u.test(name.slice(0, index)))) return word.toLowerCase();
  // Letters that cannot be pronounced as a word are initials.
  if (!/[AEIOUY]/.test(fold(word).toUpperCase()) || /^[AEIOU][^AEIOUYLNRST]$|^[AEIOU]{2,3}$/.test(word)) return word;
  return (word.charAt(0) + word.slice(1).toLowerCase()).replace(
    /^Mc./,
    (start) => `Mc${start.charAt(2).toUpperCase()}`,
  );
}

/**
 * Restores a name's usual spelling.
 * Tills print in capitals, and OCR reads O as 0 and drops the space before a legal form.
 */
export function normaliseMerchantName(printed: string): string {
  const name = printed
    .replace(/(?<=\p{Lu})0(?=\p{Lu}|\b)|(?<![\d#])0(?=\p{Lu}{2})/gu, "O")
    .replace(/(?<=(?:^| )[B-HJ-Z]) (?=\p{Ll}{3})/gu, "")
    .replace(/\bEI(?= \p{Lu}\p{Ll})/gu, "El")
    .replace(/(?<=\p{L})0(?=\p{Ll})/gu, "o")
    .replace(/(?<=\p{Ll})1(?=\p{Ll}|1?\b)/gu, "l")
    .replace(/(?<=[\p{L})]) ?S[DO]N(\.?) ?[B8]H[DO]/u, " SDN$1 BHD")
    .replace(
      /(?<=\p{Lu}{3})(?=(?:RESTAURANT|ENTERPRISE|TRADING|HARDWARE|STATIONERY|SUPERMARKET|HYPERMARKET|GMBH)\b)/gu,
      " ",
    )
    .replace(/(?<=\p{L}{2})(?=[(#])|(?<=[),])(?=\p{L}{2})/gu, " ")
    .replace(/(?<=\p{L}{3})&(?=\p{L}{3})/gu, " & ");
  const capitals = name.match(/\p{Lu}/gu)?.length ?? 0;
  const small = name.replace(/GmbH/, "").match(/\p{Ll}/gu)?.length ?? 0;
  return capitals > 3 && small <= capitals / 8
    ? name.toUpperCase().replace(/\p{Lu}+/gu, (word, index: number) => wordAsWritten(word, index, name))
    : name;
}
