// The second OCR pass. It rereads low-confidence lines at a higher resolution, more readily if they decide a field.
import { labelOf } from "@/domain/reading/labels";
import { inRows } from "@/domain/reading/rows";
import { fold } from "@/domain/text/text";
import { boxAround, cornersOf, weightedMedian, type Box } from "./box";
import type { Grey } from "./grey";
import { ACCURATE_SCALE, FAST_SCALE, recogniseLine, type Line, type LineScale, type Recognised } from "./recognise";

const TOP_ROWS = 5;
/** A key line is reread if its weakest letter scores below this threshold. Amounts have a stricter one. */
const MIN_KEY_SCORE = 0.9;
const MIN_AMOUNT_SCORE = 0.99;
/** Any other line is reread if its mean score is below this threshold. */
const MIN_LEGIBLE_SCORE = 0.8;
/** Totals are often printed double-width, which splits their digits apart unless the image is narrowed. */
const NARROWED: LineScale = { height: 48, stretch: 0.65 };

const DAY_OR_TIME = /\d ?[/:-] ?\d|\d\.\d\d?\.\d|(?<!\d)20\d\d(?!\d)|\d['’]\d/;
const FIGURES = /^\P{L}?[\d.,\s]+\P{L}?$/u;
const PRICE = /^\D*\d[\d,.]*[.,]\d{2,3}\D*$/;

type Place = (box: Box) => Omit<Line, keyof Recognised>;

const isSum = (row: Line[]) => labelOf(fold(row.map(({ text }) => text).join(" "))) !== null;

async function reread(picture: Grey, line: Line): Promise<Line> {
  const close = await recogniseLine(picture, line.box, ACCURATE_SCALE);
  // Favour the second pass: the first drops letters that it cannot read, which inflates its confidence.
  return close.confidence > line.confidence - 0.05 ? { ...line, ...close } : line;
}

/** Rereads a line with a wider box, because the detector often cuts off the first and last letters of a logo. */
async function rereadWider(picture: Grey, line: Line, place: Place): Promise<Line> {
  const box = { ...line.box, width: line.box.width + 2 * line.box.height };
  const wide = await recogniseLine(picture, box, FAST_SCALE);
  const isFuller = wide.text.length > line.text.length && fold(wide.text).includes(fold(line.text).slice(1, -1));
  return isFuller && wide.weakest > 0.6 ? { ...place(box), ...wide } : line;
}

/** Rereads the digits at the end of a row as one amount, if they were detected in pieces or with gaps. */
async function withWholeAmount(picture: Grey, row: Line[], place: Place): Promise<Line[]> {
  const start = row.findLastIndex(
    (line, index) => !FIGURES.test(line.text) || (row[index + 1]?.left ?? 0) - line.right > line.height,
  );
  const pieces = row.slice(start + 1);
  const [first] = pieces;
  const text = pieces.map((piece) => piece.text).join(" ");
  if (!first || !/\d/.test(text) || (PRICE.test(text) && pieces.every(({ weakest }) => weakest > MIN_LEGIBLE_SCORE)))
    return row;
  const box = boxAround(
    pieces.flatMap((piece) => cornersOf(piece.box)),
    first.box.angle,
  );
  const whole = await recogniseLine(picture, box, NARROWED);
  const joined = whole.text.replaceAll(" ", "");
  const before = PRICE.test(text) ? Math.min(...pieces.map(({ weakest }) => weakest)) : 0.5;
  if (!PRICE.test(joined) || whole.weakest < before) return row;
  return [...row.slice(0, start + 1), { ...place(box), ...whole, text: joined }];
}

export async function lookCloser(picture: Grey, firstPass: Line[], place: Place): Promise<Line[]> {
  const rows = inRows(firstPass);
  const usualHeight = weightedMedian(firstPass.map(({ height }) => ({ value: height, weight: 1 })));
  const lines: Line[] = [];
  for (const [index, row] of rows.entries()) {
    const matters = index < TOP_ROWS || isSum(row);
    const looked: Line[] = [];
    for (const line of row) {
      const isKey = matters || DAY_OR_TIME.test(line.text);
      const isUnsure = isKey
        ? line.weakest < (PRICE.test(line.text) ? MIN_AMOUNT_SCORE : MIN_KEY_SCORE)
        : line.confidence < MIN_LEGIBLE_SCORE;
      looked.push(isUnsure ? await reread(picture, line) : line);
    }
    const isLarge = row.some(({ height }) => height > 1.25 * usualHeight);
    const [first] = looked;
    if (first && looked.length === 1 && isLarge && index < 3) lines.push(await rereadWider(picture, first, place));
    else lines.push(...(isSum(looked) || isLarge ? await withWholeAmount(picture, looked, place) : looked));
  }
  return lines;
}
