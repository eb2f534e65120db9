// Test files, made on the spot. marked.heic is `marked()` at 120 × 160: no npm package encodes HEIC.
import { createHash, randomUUID } from "node:crypto";
import { readFileSync } from "node:fs";
import { buffer } from "node:stream/consumers";
import PDFDocument from "pdfkit";
import sharp from "sharp";

export const CLAIM = { merchant: "Harbour Lane Cafe", amount: "18.45", expense_date: "2026-02-27" };

export const sha256 = (bytes) => createHash("sha256").update(bytes).digest("hex");

/** White and taller than wide, with a black block at its top left: it shows which way up a picture is. */
export const marked = (background = "white") =>
  sharp(
    Buffer.from(
      `<svg width="300" height="400"><rect width="300" height="400" fill="${background}"/><rect x="20" y="20" width="100" height="100"/></svg>`,
    ),
  );

/** Where the block is, as "top left" and so on. */
export async function markedCorner(image) {
  const cells = await sharp(image).greyscale().resize(2, 2, { fit: "fill" }).raw().toBuffer();
  return ["top left", "top right", "bottom left", "bottom right"][cells.indexOf(Math.min(...cells))];
}

export const heic = () => readFileSync(new URL("marked.heic", import.meta.url));

/** A PDF with one page for each list of lines. */
export function pdf(pages = [["A receipt"]], options = {}) {
  const document = new PDFDocument({ size: [300, 400], margin: 20, autoFirstPage: false, ...options });
  for (const lines of pages) document.addPage().font("Courier").fontSize(11).text(lines.join("\n"));
  document.end();
  return buffer(document);
}

const BASE_PDF = await pdf();

/** A sound PDF whose bytes no other has. */
export const uniquePdf = () => Buffer.concat([BASE_PDF, Buffer.from(`%${randomUUID()}\n`)]);

export const pdfOfSize = (bytes) => Buffer.concat([uniquePdf(), Buffer.alloc(bytes, " ")], bytes);
