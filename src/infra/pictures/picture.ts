import type { HeicImage } from "heic-decode";
import sharp, { type Sharp } from "sharp";
import { MAX_HEIC_PIXELS, MAX_PIXELS, UnreadableError } from "../decoder/limits";
import { parseEInvoice } from "../reading/e-invoice";
import { Pdf } from "./pdf";
import { scaleWithin, type Bounds, type Size } from "./size";

export interface SourceFile {
  bytes: Buffer;
  type: string;
}

sharp.cache(false);

/** Tolerates truncated files, decoding as much as there is. */
export const openImage = (bytes: Buffer) => sharp(bytes, { failOn: "none", limitInputPixels: false });

function requireWithin({ width, height }: Size, maxPixels: number): void {
  if (width * height > maxPixels) {
    throw new UnreadableError({ code: "too_many_pixels", width, height, limit: maxPixels });
  }
}

export function damaged(cause: unknown): never {
  throw cause instanceof UnreadableError ? cause : new UnreadableError({ code: "damaged_picture" }, { cause });
}

/** Decodes with libheif, because sharp has no HEVC decoder. libheif applies the orientation itself. */
export async function withHeic<Result>(
  bytes: Buffer,
  use: (image: HeicImage) => Result | Promise<Result>,
): Promise<Result> {
  const { default: heic } = await import("heic-decode");
  const images = await heic.all({ buffer: bytes }).catch(damaged);
  try {
    return await use(images[0] ?? damaged(undefined));
  } finally {
    images.dispose();
  }
}

async function decodeImage(bytes: Buffer, type: string): Promise<Sharp> {
  if (type !== "image/heic") {
    requireWithin(await openImage(bytes).metadata(), MAX_PIXELS);
    return openImage(bytes).autoOrient();
  }
  return withHeic(bytes, async (image) => {
    requireWithin(image, MAX_HEIC_PIXELS);
    const { data } = await image.decode();
    return sharp(data, { raw: { width: image.width, height: image.height, channels: 4 } });
  });
}

type Space = "srgb" | "b-w";

/** Three bytes a pixel for sRGB, or one for greyscale. */
export interface Pixels extends Size {
  data: Buffer;
}

export const fromPixels = ({ data, width, height }: Pixels) => sharp(data, { raw: { width, height, channels: 3 } });

/** Picks a background colour. A dark-mode screenshot may be light text on transparency, which would vanish on white. */
async function backgroundFor(picture: Sharp): Promise<string> {
  const small = picture.clone().resize(256, 256, { fit: "fill" });
  const rgba = await small.toColourspace("srgb").ensureAlpha().raw({ depth: "uchar" }).toBuffer();
  let cover = 0;
  let light = 0;
  for (let at = 0; at < rgba.length; at += 4) {
    const opacity = (rgba[at + 3] ?? 0) / 255;
    cover += opacity;
    light += (opacity * (rgba[at + 1] ?? 0)) / 255;
  }
  return cover < rgba.length / 4 / 2 && light > 0.7 * cover ? "#1b1d1c" : "white";
}

async function toPixels(picture: Sharp, space: Space, background = "white"): Promise<Pixels> {
  const { data, info } = await picture
    .flatten({ background })
    .toColourspace(space)
    .raw({ depth: "uchar" })
    .toBuffer({ resolveWithObject: true });
  return { data, width: info.width, height: info.height };
}

/** Renders an XML e-invoice as a PDF. Returns any other file unchanged. */
export async function renderXmlInvoice(file: SourceFile): Promise<SourceFile> {
  if (file.type !== "application/xml") return file;
  const invoice = parseEInvoice(file.bytes);
  if (!invoice) throw new UnreadableError({ code: "damaged_xml" });
  const { drawInvoice } = await import("./invoice-page");
  return { bytes: await drawInvoice(invoice), type: "application/pdf" };
}

async function photoOf({ bytes, type }: SourceFile, most: Bounds, space: Space): Promise<Pixels> {
  const image = await decodeImage(bytes, type);
  const { autoOrient: size, hasAlpha } = await image.metadata();
  const ground = hasAlpha && type !== "image/heic" ? await backgroundFor(image) : undefined;
  const height = Math.max(most.height, Math.round(size.height * scaleWithin(size, most)));
  return toPixels(image.resize({ width: most.width, height, fit: "inside", withoutEnlargement: true }), space, ground);
}

/** Renders one page of any accepted file: upright, on a contrasting background, and scaled to fit `most`. */
export async function pictureOf(
  source: SourceFile,
  page: number,
  most: Bounds,
  space: Space = "srgb",
): Promise<Pixels> {
  const file = await renderXmlInvoice(source);
  if (file.type !== "application/pdf") return photoOf(file, most, space).catch(damaged);
  return toPixels(await Pdf.open(file.bytes, (pdf) => pdf.render(page, most)), space);
}
