import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { init, type WrappedPdfiumModule } from "@embedpdf/pdfium";
import sharp, { type Sharp } from "sharp";
import { UnreadableError } from "../decoder/limits";

const PASSWORD_ERROR = 4;
const DRAW_ANNOTATIONS = 0x01;
const RGBA_ORDER = 0x10;
const WHITE = 0xffffffff;

let library: Promise<WrappedPdfiumModule> | undefined;

async function loadPdfium(): Promise<WrappedPdfiumModule> {
  const wasm = await readFile(createRequire(import.meta.url).resolve("@embedpdf/pdfium/pdfium.wasm"));
  const pdfium = await init({ wasmBinary: new Uint8Array(wasm).buffer });
  pdfium.PDFiumExt_Init();
  return pdfium;
}

export interface Size {
  width: number;
  height: number;
}

/** An open document in PDFium's memory. */
export class Pdf {
  private constructor(
    readonly api: WrappedPdfiumModule,
    private readonly document: number,
  ) {}

  static async open<Result>(bytes: Uint8Array, use: (pdf: Pdf) => Result | Promise<Result>): Promise<Result> {
    const api = await (library ??= loadPdfium());
    const pointer = api.pdfium.wasmExports.malloc(bytes.length);
    api.pdfium.HEAPU8.set(bytes, pointer);
    const document = api.FPDF_LoadMemDocument(pointer, bytes.length, "");
    try {
      if (document) return await use(new Pdf(api, document));
      throw new UnreadableError({
        code: api.FPDF_GetLastError() === PASSWORD_ERROR ? "needs_password" : "damaged_pdf",
      });
    } finally {
      if (document) api.FPDF_CloseDocument(document);
      api.pdfium.wasmExports.free(pointer);
    }
  }

  get pages(): number {
    return this.api.FPDF_GetPageCount(this.document);
  }

  /** Lends `use` some of PDFium's memory. */
  withMemory<Result>(bytes: number, use: (pointer: number) => Result): Result {
    const pointer = this.api.pdfium.wasmExports.malloc(bytes);
    try {
      return use(pointer);
    } finally {
      this.api.pdfium.wasmExports.free(pointer);
    }
  }

  /** Pages count from 1. The size is in points, with the page's rotation applied. */
  withPage<Result>(number: number, use: (page: number, size: Size) => Result): Result {
    const page = this.api.FPDF_LoadPage(this.document, number - 1);
    if (!page) throw new UnreadableError({ code: "damaged_page", page: number });
    try {
      return use(page, { width: this.api.FPDF_GetPageWidthF(page), height: this.api.FPDF_GetPageHeightF(page) });
    } finally {
      this.api.FPDF_ClosePage(page);
    }
  }

  property(name: "Title" | "Producer" | "Creator" | "CreationDate"): string {
    const length = this.api.FPDF_GetMetaText(this.document, name, 0, 0);
    return this.withMemory(length, (pointer) => {
      this.api.FPDF_GetMetaText(this.document, name, pointer, length);
      return Buffer.from(this.api.pdfium.HEAPU8.subarray(pointer, pointer + length - 2)).toString("utf16le");
    });
  }

  /** A page, as large as fits within `most`. */
  render(number: number, most: Size): Sharp {
    const { api } = this;
    return this.withPage(number, (page, size) => {
      const scale = Math.min(most.width / size.width, most.height / size.height);
      const width = Math.max(1, Math.round(size.width * scale));
      const height = Math.max(1, Math.round(size.height * scale));
      const bitmap = api.FPDFBitmap_Create(width, height, 0);
      api.FPDFBitmap_FillRect(bitmap, 0, 0, width, height, WHITE);
      api.FPDF_RenderPageBitmap(bitmap, page, 0, 0, width, height, 0, DRAW_ANNOTATIONS | RGBA_ORDER);
      const start = api.FPDFBitmap_GetBuffer(bitmap);
      const pixels = api.pdfium.HEAPU8.slice(start, start + width * height * 4);
      api.FPDFBitmap_Destroy(bitmap);
      return sharp(pixels, { raw: { width, height, channels: 4 } }).removeAlpha();
    });
  }
}
