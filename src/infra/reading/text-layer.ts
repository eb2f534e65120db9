import type { Fragment } from "@/domain/reading/rows";
import { MAX_PAGE_CHARACTERS } from "../decoder/limits";
import { toRotatedAxes, boxAround, type Point } from "./ocr/box";
import type { Pdf } from "../pictures/pdf";
import type { Size } from "../pictures/size";
import { placed } from "./placed";

const IMAGE_OBJECT = 3;
const FORM_OBJECT = 5;
const INVISIBLE_TEXT = 3;
/** PDFium returns device coordinates as integers, so scale the page by this factor to keep precision. */
const GRID = 16;
const FEW_CHARACTERS = 20;

/** A character with its box on the displayed page and its writing direction. */
interface Glyph {
  character: string;
  corners: Point[];
  angle: number;
}

function floatsAt(pdf: Pdf, pointer: number, count: number): number[] {
  return Array.from({ length: count }, (_, index) => pdf.api.pdfium.getValue(pointer + 4 * index, "float"));
}

/** Returns the fraction of the page covered by images. A form XObject that only wraps an image counts as one. */
function pictureShare(pdf: Pdf, page: number, size: Size): number {
  const { api } = pdf;
  const isPicture = (object: number) => api.FPDFPageObj_GetType(object) === IMAGE_OBJECT;
  const wrapsPicture = (object: number) =>
    api.FPDFPageObj_GetType(object) === FORM_OBJECT &&
    api.FPDFFormObj_CountObjects(object) === 1 &&
    isPicture(api.FPDFFormObj_GetObject(object, 0));
  return pdf.withMemory(16, (at) => {
    let area = 0;
    for (let index = api.FPDFPage_CountObjects(page) - 1; index >= 0; index--) {
      const object = api.FPDFPage_GetObject(page, index);
      if (!isPicture(object) && !wrapsPicture(object)) continue;
      api.FPDFPageObj_GetBounds(object, at, at + 4, at + 8, at + 12);
      const [left = 0, bottom = 0, right = 0, top = 0] = floatsAt(pdf, at, 4);
      area += (right - left) * (top - bottom);
    }
    return area / (size.width * size.height);
  });
}

/** Skips invisible text, which is either a scanner's own OCR or an attempt to claim what the page does not show. */
function glyphsOf(pdf: Pdf, page: number, size: Size): Glyph[] {
  const { api } = pdf;
  const text = api.FPDFText_LoadPage(page);
  const turn = (api.FPDFPage_GetRotation(page) * Math.PI) / 2;
  const glyphs: Glyph[] = [];
  pdf.withMemory(16, (at) => {
    const shown = (x: number, y: number): Point => {
      api.FPDF_PageToDevice(page, 0, 0, size.width * GRID, size.height * GRID, 0, x, y, at, at + 4);
      return { x: api.pdfium.getValue(at, "i32") / GRID, y: api.pdfium.getValue(at + 4, "i32") / GRID };
    };
    const count = Math.min(api.FPDFText_CountChars(text), MAX_PAGE_CHARACTERS);
    for (let index = 0; index < count; index++) {
      const code = api.FPDFText_GetUnicode(text, index);
      const character = code > 0 && code <= 0x10ffff ? String.fromCodePoint(code) : "\ufffd";
      if (/\s/.test(character)) continue;
      if (api.FPDFTextObj_GetTextRenderMode(api.FPDFText_GetTextObject(text, index)) === INVISIBLE_TEXT) continue;
      api.FPDFText_GetLooseCharBox(text, index, at);
      const [left = 0, top = 0, right = 0, bottom = 0] = floatsAt(pdf, at, 4);
      // Round to quarter turns, because italic text reports a small angle too.
      const quarters = Math.round((api.FPDFText_GetCharAngle(text, index) + turn) / (Math.PI / 2)) % 4;
      glyphs.push({
        // PDFium marks a hyphen at the end of a line with code 2.
        character: code === 2 ? "-" : character,
        corners: [shown(left, top), shown(right, bottom)],
        angle: (quarters * Math.PI) / 2,
      });
    }
  });
  api.FPDFText_ClosePage(text);
  return glyphs;
}

function commonestAngle(glyphs: Glyph[]): number {
  const count = (angle: number) => glyphs.filter((glyph) => glyph.angle === angle).length;
  return [...new Set(glyphs.map((glyph) => glyph.angle))].sort((a, b) => count(b) - count(a))[0] ?? 0;
}

/** Joins characters into runs, which end at a new line or at a gap between columns. */
function runsOf(glyphs: Glyph[], angle: number): { text: string; corners: Point[] }[] {
  const runs: { text: string; corners: Point[] }[] = [];
  let end = { x: -Infinity, y: -Infinity };
  for (const { character, corners } of glyphs) {
    const box = boxAround(corners, angle);
    const { x, y } = toRotatedAxes(box, angle);
    const gap = (x - box.width / 2 - end.x) / box.height;
    const run = runs.at(-1);
    if (run && gap > -1 && gap < 1 && Math.abs(y - end.y) < box.height / 2) {
      run.text += (gap > 0.13 ? " " : "") + character;
      run.corners.push(...corners);
    } else runs.push({ text: character, corners: [...corners] });
    end = { x: x + box.width / 2, y };
  }
  return runs;
}

export interface TextLayer {
  fragments: Fragment[];
  /** The fraction of the page covered by images. */
  pictures: number;
  /** The page's width, in the unit of the fragments. */
  width: number;
}

/**
 * Extracts a page's text layer. Returns no fragments if it is nearly empty beside an image, or if too many glyphs have
 * no Unicode mapping.
 */
export function textLayerOf(pdf: Pdf, number: number): TextLayer {
  return pdf.withPage(number, (page, size) => {
    const pictures = pictureShare(pdf, page, size);
    const glyphs = glyphsOf(pdf, page, size);
    const unmapped = glyphs.filter(({ character }) => /[\p{C}\ufffd]/u.test(character)).length;
    const isTooLittle = pictures > 0 && glyphs.length < FEW_CHARACTERS;
    if (isTooLittle || unmapped > glyphs.length / 10) return { fragments: [], pictures, width: size.width };
    const angle = commonestAngle(glyphs);
    const level = glyphs.filter((glyph) => glyph.angle === angle);
    const fragments = runsOf(level, angle).map(({ text, corners }) => ({
      text,
      confidence: 1,
      ...placed(boxAround(corners, angle), angle, number, size),
    }));
    return { fragments, pictures, width: size.width };
  });
}
