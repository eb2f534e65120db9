import iconv from "iconv-lite";
import { badTable } from "@/domain/tables/table";
import { fold } from "@/domain/text/text";

/** Each language's non-ASCII letters. A word decoded with the wrong code page mixes alphabets or contains symbols. */
const ALPHABETS = [
  "äöüßé", "àâæçéèêëîïôœùûüÿ", "áéíóúüñ", "áâãàçéêíóôõú", "àèéìòù", "æøåé", "åäöé", "áðéíóúýþæö", "äõöüšž", "éëïö",
  "áčďéěíňóřšťúůýž", "áäčďéíĺľňóôŕšťúýž", "ąćęłńóśźż", "áéíóöőúüű", "čćđšž", "ăâîşţ", "çğıöşüâİ",
].map((letters) => new RegExp(`^[a-z${letters}]+$`, "iu")); // prettier-ignore

/** Letter sequences that no language uses, but that decoding with the wrong code page produces. */
const MISSPELT =
  /ñ(?![aeiouáéíóú])|[^aeiouyąęód]ź|^(?:ß|[ðý]\p{Ll})|[æè]$(?<=i.)|ã(?![oes]|$)|ê$(?<=[^cnm].)|^[^aeiouáéíóúöæ]*[ýÝ]|ý.*ý|[ýð].*[üç]|[üç].*[ýð]/u;

const isLatin = (word: string) =>
  ALPHABETS.some((alphabet) => alphabet.test(word)) && /[a-z]|^.$/iu.test(word) && !MISSPELT.test(word);
const isGreek = (word: string) =>
  /^\p{sc=Greek}+$/u.test(word) && /^[^άέήίόύώΆΈΉΊΌΎΏ]*[άέήίόύώΆΈΉΊΌΎΏ][^άέήίόύώ]*$/.test(word) && !/ς.|σ$/.test(word);
const script = (pattern: RegExp) => (word: string) => pattern.test(word);

/** The candidate encodings, most likely first. The order breaks ties. */
const CODE_PAGES: [name: string, isWord: (word: string) => boolean][] = [
  ["windows-1252", isLatin],
  ["windows-1250", isLatin],
  ["windows-1254", isLatin],
  ["macintosh", isLatin],
  ["cp850", isLatin],
  ["iso-8859-2", isLatin],
  ["windows-1253", isGreek],
  ["windows-1251", script(/^[А-ЯЁІЇЄҐ](?:[а-яёіїєґ]*|[А-ЯЁІЇЄҐ]+)$/)],
  ["shift_jis", script(/^[\u3041-\u30ff\u3005\u4e00-\u9fff]+$/)],
  ["euc-kr", script(/^[가-힣]+$/)],
  ["gb2312", (word) => /^[\u4e00-\u9fff]+$/.test(word) && iconv.encode(word, "gbk").every((byte) => byte > 0xa0)],
  ["big5", script(/^[\u4e00-\u9fff]+$/)],
  ["windows-1255", script(/^[א-ת]+$/)],
  ["windows-1256", script(/^[ء-ي]+$/)],
];

const SAMPLE_BYTES = 200_000;

const hasOddCase = (word: string) => /\p{Ll}(?![A-Z])\p{Lu}|^(?![a-z])\p{Ll}.*\p{Lu}|\p{Lu}{2}(?!ß)\p{Ll}/u.test(word);

/** Scores a decoding by the fraction of its non-ASCII words that are plausible. */
function scoreDecoding(text: string, isWord: (word: string) => boolean): number {
  const words =
    text
      .replace(/[\u00a0\u3000€£]|(?<=[A-Z])’|(?<![A-Za-z])[–—“”„‘’«»•°]+(?![A-Za-z])/g, " ")
      .match(/[A-Za-z]*(?:\P{ASCII}[A-Za-z]*)+/gu) ?? [];
  // Names are usually capitalised, so a word that starts with a lower-case non-ASCII letter scores a little less.
  const fits = words.map((word): number =>
    !isWord(word) || hasOddCase(word) ? 0 : /^(?![a-z])\p{Ll}/u.test(word) ? 0.7 : 1,
  );
  // Add a bonus for words that also appear without accents, as a name often does in an email address.
  const plainWords = new Set(text.toLowerCase().match(/[a-z]{3,}/g));
  const confirmed = words.filter((word) => plainWords.has(fold(word))).length;
  return words.length === 0 ? 1 : fits.reduce((sum, fit) => sum + fit, confirmed / 2) / words.length;
}

function unicodeOf(bytes: Buffer): string | undefined {
  const head = bytes.subarray(0, 4).toString("hex");
  if (/^(fffe0000|..000000)/.test(head)) return "utf-32le";
  if (/^(0000feff|000000..)/.test(head)) return "utf-32be";
  if (/^(fffe|..00)/.test(head)) return "utf-16le";
  if (/^(feff|00)/.test(head)) return "utf-16be";
  return head.startsWith("efbbbf") || Buffer.from(bytes.toString()).equals(bytes) ? "utf-8" : undefined;
}

/** Decodes a text file. A legacy code page has to be guessed, in which case the result includes a note for the user. */
export function decodeText(bytes: Buffer, chosen?: string): { text: string; note?: string } {
  if (chosen && !iconv.encodingExists(chosen)) throw badTable(`There is no encoding called ${String(chosen)}.`);
  const known = chosen ?? unicodeOf(bytes);
  if (known) return { text: iconv.decode(bytes, known) };

  const sample = bytes.subarray(0, SAMPLE_BYTES);
  const fits = CODE_PAGES.map(([name, isWord]) => ({ name, fit: scoreDecoding(iconv.decode(sample, name), isWord) }));
  const [best] = fits.sort((a, b) => b.fit - a.fit);
  if (!best || best.fit < 0.5)
    throw badTable("This file's encoding could not be told. Save it as CSV UTF-8 or XLSX, or name the encoding.");
  const text = iconv.decode(bytes, best.name);
  const example = /\p{L}*[^\p{ASCII}\P{L}]\p{L}*/u.exec(text)?.[0];
  return {
    text,
    note:
      example &&
      `The file is not UTF-8, and was read as ${best.name}. If “${example}” is misspelt, save it as CSV UTF-8.`,
  };
}
