// The main model reads Latin and Chinese. For other scripts, its digits are kept and Tesseract reads the words.
import { labelOf } from "@/domain/reading/labels";
import { inRows } from "@/domain/reading/rows";
import { fold } from "@/domain/text/text";
import type { Grey } from "./grey";
import type { Line } from "./recognise";
import { LANGUAGES, isInstalled, withTesseract, type Language, type Tesseract } from "./tesseract";

/** The letters that are unique to each language. */
const LETTERS: Record<Language, RegExp> = { kor: /[가-힣]/g, ara: /[ء-ي]/g, jpn: /[ぁ-ヿ]/g };
const SAMPLES = 6;
const MIN_LETTERS = 4;
/** Once the samples contain more than this many of a language's letters, the remaining languages are skipped. */
const PLENTY_OF_LETTERS = 14;
const MAX_RUNS = 60;

const HAN = /\p{sc=Han}/u;
const DAY = /\d ?[/.年-] ?\d\d? ?[/.月-] ?\d/;
const FIGURES = /[¥￥₩]?\d(?:[\d/:-]|[.,] ?(?=\d))*\d%?/g;

const widthOf = (lines: Line[]) => lines.reduce((sum, { box }) => sum + box.width / box.height, 0);

/** The model drops letters that it does not know, reads them with low confidence, or mistakes them for Chinese. */
const isDoubtful = ({ text, confidence, box }: Line) =>
  confidence < 0.85 || HAN.test(text) || text.length + 1 < box.width / box.height;

const isLatin = (line: Line) => !isDoubtful(line) && /[a-z]{3}/i.test(line.text);

/** Real Chinese is read with high confidence, and has enough characters to fill its box. */
const isChinese = ({ text, weakest, box }: Line) =>
  HAN.test(text) && weakest > 0.8 && text.length > box.width / box.height;

export function isInOtherScript(lines: Line[]): boolean {
  const unread = widthOf(lines.filter((line) => isDoubtful(line) && !isChinese(line)));
  const read = widthOf(lines.filter((line) => isLatin(line) || isChinese(line)));
  // Faint Latin print is doubtful too, but labels such as "total" still get through. Raise the threshold if they do.
  const sums = lines.filter(({ text }) => /[a-z]{3}/i.test(text) && labelOf(fold(text))).length;
  return unread > 15 && unread > read * (sums >= 3 ? 4 : 1);
}

async function languageOf(engine: Tesseract, lines: Line[]): Promise<Language | undefined> {
  const wordiness = (line: Line) => Math.min(12, widthOf([line])) - line.text.replace(/\D/g, "").length / 2;
  const samples = lines.toSorted((a, b) => wordiness(b) - wordiness(a)).slice(0, SAMPLES);
  let best: { language?: Language; letters: number } = { letters: MIN_LETTERS };
  for (const language of LANGUAGES.filter(isInstalled)) {
    await engine.use(language);
    let letters = 0;
    for (const { box } of samples) {
      const { text, confidence } = await engine.read([box]);
      letters += (text.match(LETTERS[language])?.length ?? 0) * confidence ** 3;
    }
    if (letters > best.letters) best = { language, letters };
    if (letters > PLENTY_OF_LETTERS) break;
  }
  return best.language;
}

const hasFigures = ({ text }: Line) => /\d[\d.,]\d|\d\d/.test(text);

/** Groups short fragments: Korean and Japanese tills space a word's letters widely, and single letters read badly. */
function runsOf(row: Line[]): Line[][] {
  const isPiece = (line?: Line) => line && !hasFigures(line) && line.box.width < 3 * line.box.height;
  const runs: Line[][] = [];
  for (const line of row) {
    const last = runs.at(-1);
    if (last && isPiece(last.at(-1)) && isPiece(line) && !/^\d$/.test(line.text)) last.push(line);
    else runs.push([line]);
  }
  return runs;
}

async function reread(engine: Tesseract, language: Language, run: Line[]): Promise<Line[]> {
  const first = run[0];
  const last = run.at(-1);
  if (!first || !last) return run;
  const boxes = run.map(({ box }) => box);
  let read = await engine.read(boxes);
  // The label of a total is often printed double-width, so retry with the image narrowed.
  if (read.confidence < 0.7 && language !== "ara" && widthOf(run) < 12) {
    const narrowed = await engine.read(boxes, 0.55);
    if (narrowed.confidence > read.confidence) read = narrowed;
  }
  const isKanji = language === "jpn" && HAN.test(read.text) && read.confidence > first.confidence - 0.1;
  if (read.confidence < 0.3 || !(read.text.match(LETTERS[language]) || isKanji)) return run;
  const figures = run.flatMap(({ text, confidence }) => (confidence > 0.7 ? (text.match(FIGURES) ?? []) : []));
  const words = read.text.replace(/(?<=[\p{sc=Han}ぁ-ヿ]) (?=[\p{sc=Han}ぁ-ヿ])/gu, "");
  const text = figures.length > 0 ? `${words.replace(/[\d.,/:-]*\d[\d.,/:-]*/g, " ")} ${figures.join(" ")}` : words;
  return [{ ...first, right: last.right, text, confidence: 0.6 + 0.4 * read.confidence }];
}

/** Rereads the words with Tesseract. Returns undefined if they are in none of the installed languages. */
export async function readOtherScript(picture: Grey, lines: Line[]): Promise<Line[] | undefined> {
  if (!LANGUAGES.some(isInstalled)) return undefined;
  return withTesseract(picture, async (engine) => {
    const language = await languageOf(engine, lines.filter(isDoubtful));
    if (!language) return undefined;
    await engine.use(language);
    const isWords = (line: Line) =>
      !DAY.test(line.text) && !isLatin(line) && (isDoubtful(line) || (!hasFigures(line) && line.weakest < 0.9));
    const read: Line[] = [];
    let left = MAX_RUNS;
    for (const run of inRows(lines).flatMap(runsOf))
      read.push(...(run.some(isWords) && left-- > 0 ? await reread(engine, language, run) : run));
    return read;
  });
}
