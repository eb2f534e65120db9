import type { WrappedPdfiumModule } from "@embedpdf/pdfium";
import sharp, { type Sharp } from "sharp";
import { UnreadableError } from "../decoder/limits";
import { flatten } from "./pdf-annotations";
import { pdfium } from "./pdfium";
import { scaleWithin, type Bounds, type Size } from "./size";

const PASSWORD_ERROR = 4;
const DRAW_ANNOTATIONS = 0x01;
const RGBA_ORDER = 0x10;
const WHITE = 0xffffffff;

/** An open document in PDFium's memory. */
export class Pdf {
  private readonly flattened = new Set<number>();

  private constructor(
    readonly api: WrappedPdfiumModule,
    private readonly document: number,
  ) {}

  static async open<Result>(bytes: Uint8Array, use: (pdf: Pdf) => Result | Promise<Result>): Promise<Result> {
    const api = await pdfium();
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

  /** Allocates `bytes` on PDFium's heap for the duration of `use`. */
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
    if (!this.flattened.has(number)) this.loaded(number, (page) => flatten(this.api, this.document, page));
    this.flattened.add(number);
    return this.loaded(number, use);
  }

  private loaded<Result>(number: number, use: (page: number, size: Size) => Result): Result {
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

  /** Yields the embedded files, skipping any larger than `maxBytes`. */
  *attachments(maxBytes: number): Iterable<Uint8Array> {
    const { api } = this;
    for (let index = 0; index < api.FPDFDoc_GetAttachmentCount(this.document); index++) {
      const attachment = api.FPDFDoc_GetAttachment(this.document, index);
      const copy = (into: number, room: number) =>
        this.withMemory(4, (at) =>
          api.FPDFAttachment_GetFile(attachment, into, room, at) ? api.pdfium.getValue(at, "i32") : 0,
        );
      const length = copy(0, 0);
      if (length > 0 && length <= maxBytes)
        yield this.withMemory(length, (into) => api.pdfium.HEAPU8.slice(into, into + copy(into, length)));
    }
  }

  /** Renders a page at the largest size that fits within `most`. */
  render(number: number, most: Bounds): Sharp {
    const { api } = this;
    return this.withPage(number, (page, size) => {
      const scale = scaleWithin(size, most);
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
