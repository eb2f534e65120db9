import { readFileSync } from "node:fs";
import path from "node:path";
import bidiFactory from "bidi-js";
import { create, type Font } from "fontkit";
import { installRoot, shared } from "../shared";

const noto = (script: string) => `@fontsource/noto-sans-${script}/files/noto-sans-${script}-${script}-400-normal.woff`;

/** Fonts in fallback order. Unifont looks coarse, but covers all of Chinese, Japanese and Korean in 3 MB. */
const FONTS = [
  "dejavu-fonts-ttf/ttf/DejaVuSans.ttf",
  ...["thai", "devanagari", "bengali", "tamil"].map(noto),
  "@fontsource/unifont/files/unifont-latin-400-normal.woff",
];
const [PLAIN = ""] = FONTS;

const ONE_LINE = { lineBreak: false, baseline: "alphabetic" } as const;
const LINES_CACHED = 2000;

const bidi = bidiFactory();
const graphemes = new Intl.Segmenter();

function fontNamed(name: string): { bytes: Buffer; font: Font } {
  return shared(`font ${name}`, () => {
    // Resolve the path at runtime, or the bundler would try to bundle the font.
    const { createRequire } = process.getBuiltinModule("node:module");
    const bytes = readFileSync(createRequire(path.join(installRoot(), "package.json")).resolve(name));
    return { bytes, font: create(bytes) as Font };
  });
}

interface Run {
  text: string;
  font: string;
  level: number;
}

/** Splits text into runs of one font and direction, in visual order. The font engine shapes and orders each run. */
function runsOf(text: string): Run[] {
  if (/^[ -~]*$/.test(text)) return [{ text, font: PLAIN, level: 0 }];
  const { levels } = bidi.getEmbeddingLevels(text, "ltr");
  const runs: Run[] = [];
  for (const { segment, index } of graphemes.segment(text)) {
    const font = FONTS.find((name) => fontNamed(name).font.hasGlyphForCodePoint(segment.codePointAt(0) ?? 0)) ?? PLAIN;
    const level = levels[index] ?? 0;
    const last = runs.at(-1);
    // PDFKit lays out words one by one from the left, so each right-to-left word needs its own run.
    const isApart = level % 2 === 1 && !(/\p{L}/u.test(segment) && /[\p{L}\p{M}]$/u.test(last?.text ?? ""));
    if (last?.font === font && last.level === level && !isApart) last.text += segment;
    else runs.push({ text: (level % 2 === 1 && bidi.getMirroredCharacter(segment)) || segment, font, level });
  }
  for (let level = Math.max(...levels); level > 0; level--) {
    for (let start = 0; start < runs.length; start++) {
      let end = start;
      while ((runs[end]?.level ?? 0) >= level) end++;
      runs.splice(start, end - start, ...runs.slice(start, end).reverse());
      start = end;
    }
  }
  return runs;
}

export interface Place {
  x: number;
  /** The position of the text's baseline. */
  y: number;
  width: number;
  size?: number;
  colour?: string;
  isRight?: boolean;
}

/** Returns a function that writes one line in any script, truncated with an ellipsis if it is too wide. */
export function lineWriter(document: PDFKit.PDFDocument): (text: string, place: Place) => void {
  const used = new Map<string, object>();
  let lines = 0;
  function use({ font }: Run) {
    if (!used.has(font)) document.registerFont(font, fontNamed(font).bytes);
    used.set(font, (document.font(font) as unknown as { _font: object })._font);
    return document;
  }
  const widthOf = (runs: Run[]) => runs.reduce((sum, run) => sum + use(run).widthOfString(run.text, ONE_LINE), 0);

  return (text, { x, y, width, size = 9, colour = "#1b1d1c", isRight }) => {
    // Clear PDFKit's unbounded word layout cache now and then: most amounts and names appear only once.
    if (++lines % LINES_CACHED === 0)
      for (const font of used.values()) Object.assign(font, { layoutCache: Object.create(null) as object });
    document.fontSize(size).fillColor(colour);
    let letters = [...text.replace(/\s+/g, " ")];
    let runs = runsOf(letters.join(""));
    while (widthOf(runs) > width) {
      letters = letters.slice(0, Math.floor((letters.length * width) / widthOf(runs)) - 1);
      runs = runsOf(`${letters.join("")}…`);
    }
    let left = isRight ? x + width - widthOf(runs) : x;
    for (const run of runs) {
      use(run).text(run.text, left, y, ONE_LINE);
      if (run !== runs.at(-1)) left += widthOf([run]);
    }
  };
}
