import { readFileSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { inflateSync } from "node:zlib";
import { init, type WrappedPdfiumModule } from "@embedpdf/pdfium";

const FALLBACK_FONT = "@fontsource/unifont/files/unifont-latin-400-normal.woff";
/** The Windows charset ids for Japanese, Korean, Simplified and Traditional Chinese, Hebrew, Arabic and Thai. */
const CHARSETS_WITHOUT_FONT = [128, 129, 134, 136, 177, 178, 222];

const pathOf = (name: string) => createRequire(import.meta.url).resolve(name);

/** Converts WOFF, which PDFium's FreeType cannot open, to a plain font by decompressing each table. */
function woffToSfnt(woff: Buffer): Buffer {
  const count = woff.readUInt16BE(12);
  const font = Buffer.alloc(woff.readUInt32BE(16));
  woff.copy(font, 0, 4, 8);
  font.writeUInt16BE(count, 4);
  for (let [index, end] = [0, 12 + 16 * count]; index < count; index++) {
    const [tag = 0, start = 0, packed = 0, length = 0, checksum = 0] = [0, 4, 8, 12, 16].map((at) =>
      woff.readUInt32BE(44 + 20 * index + at),
    );
    const table = woff.subarray(start, start + packed);
    font.set(packed < length ? inflateSync(table) : table, end);
    for (const [place, value] of [tag, checksum, end, length].entries())
      font.writeUInt32BE(value, 12 + 16 * index + 4 * place);
    end += 4 * Math.ceil(length / 4);
  }
  return font;
}

/** PDFium bundles only Latin fonts. This registers one fallback for other scripts whose font a PDF does not embed. */
function offerFallbackFont(api: WrappedPdfiumModule): void {
  const { pdfium } = api;
  let font: Buffer | undefined;
  const mapFont = (_self: number, _weight: number, _isItalic: number, charset: number) =>
    Number(CHARSETS_WITHOUT_FONT.includes(charset));
  function getFontData(_self: number, _font: number, table: number, into: number, room: number): number {
    if (table !== 0) return 0;
    font ??= woffToSfnt(readFileSync(pathOf(FALLBACK_FONT)));
    if (into && room >= font.length) pdfium.HEAPU8.set(font, into);
    return font.length;
  }
  // These are the fields of FPDF_SYSFONTINFO.
  const fields = Object.values({
    version: 1,
    Release: 0,
    EnumFonts: 0,
    MapFont: pdfium.addFunction(mapFont, "iiiiiiii"),
    GetFont: 0,
    GetFontData: pdfium.addFunction(getFontData, "iiiiii"),
    GetFaceName: 0,
    GetFontCharset: pdfium.addFunction(() => 0, "iii"),
    DeleteFont: pdfium.addFunction(() => undefined, "vii"),
  });
  const info = pdfium.wasmExports.malloc(4 * fields.length);
  for (const [place, value] of fields.entries()) pdfium.setValue(info + 4 * place, value, "i32");
  api.FPDF_SetSystemFontInfo(info);
}

async function load(): Promise<WrappedPdfiumModule> {
  const api = await init({ wasmBinary: new Uint8Array(await readFile(pathOf("@embedpdf/pdfium/pdfium.wasm"))).buffer });
  api.PDFiumExt_Init();
  offerFallbackFont(api);
  return api;
}

let loaded: Promise<WrappedPdfiumModule> | undefined;

export const pdfium = () => (loaded ??= load());
