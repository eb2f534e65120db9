import { existsSync } from "node:fs";
import path from "node:path";
import sharp from "sharp";
import type { Box } from "./box";
import { cutOut, stretch, type Grey } from "./grey";
import { modelsFolder } from "./models";

export const LANGUAGES = ["kor", "ara", "jpn"] as const;
export type Language = (typeof LANGUAGES)[number];

const LINE_HEIGHT = 48;
const MARGIN = 8;

export const isInstalled = (language: Language) => existsSync(path.join(modelsFolder(), `${language}.traineddata.gz`));

export interface Tesseract {
  use: (language: Language) => Promise<void>;
  /** Joins the boxes side by side and reads them as one line. */
  read: (boxes: Box[], widthFactor?: number) => Promise<{ text: string; confidence: number }>;
}

async function stripOf(picture: Grey, boxes: Box[], widthFactor: number): Promise<Buffer> {
  const widths = boxes.map((box) => Math.max(8, Math.round((widthFactor * LINE_HEIGHT * box.width) / box.height)));
  const width = widths.reduce((sum, one) => sum + one);
  const strip = new Uint8Array(width * LINE_HEIGHT);
  let left = 0;
  for (const [index, box] of boxes.entries()) {
    const own = widths[index] ?? 0;
    stretch(cutOut(picture, box, { width: own, height: LINE_HEIGHT })).forEach((shade, at) => {
      // Brighten the paper to pure white, so that no seams show between the boxes.
      strip[Math.floor(at / own) * width + left + (at % own)] = Math.min(255, (shade + 1) * 160);
    });
    left += own;
  }
  return sharp(strip, { raw: { width, height: LINE_HEIGHT, channels: 1 } })
    .extend({ top: MARGIN, bottom: MARGIN, left: MARGIN, right: MARGIN, background: "white" })
    .png({ compressionLevel: 0 })
    .toBuffer();
}

/** Runs Tesseract in a worker thread and terminates it afterwards, to free its memory. */
export async function withTesseract<Result>(
  picture: Grey,
  work: (engine: Tesseract) => Promise<Result>,
): Promise<Result> {
  const { createWorker, OEM, PSM } = await import("tesseract.js");
  // Without a local `langPath`, Tesseract would download its language data from a CDN.
  const worker = await createWorker([], OEM.LSTM_ONLY, { langPath: modelsFolder(), cacheMethod: "none" });
  try {
    return await work({
      async use(language) {
        await worker.reinitialize(language, OEM.LSTM_ONLY);
        await worker.setParameters({
          tessedit_pageseg_mode: PSM.SINGLE_LINE,
          tessedit_do_invert: "0",
          user_defined_dpi: "300",
        });
      },
      async read(boxes, widthFactor = 1) {
        const { data } = await worker.recognize(await stripOf(picture, boxes, widthFactor));
        return { text: data.text.replace(/\p{Cf}/gu, "").trim(), confidence: data.confidence / 100 };
      },
    });
  } finally {
    await worker.terminate();
  }
}
