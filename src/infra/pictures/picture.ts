import type { HeicImage } from "heic-decode";
import sharp, { type Sharp } from "sharp";
import { MAX_HEIC_PIXELS, MAX_PIXELS, UnreadableError } from "../decoder/limits";
import { Pdf, type Size } from "./pdf";

export interface SourceFile {
  bytes: Buffer;
  type: string;
}

sharp.cache(false);

/** Shows what there is of a file that was cut short. */
export const openImage = (bytes: Buffer) => sharp(bytes, { failOn: "none", limitInputPixels: false });

function requireWithin({ width, height }: Size, maxPixels: number): void {
  if (width * height > maxPixels) {
    throw new UnreadableError({ code: "too_many_pixels", width, height, limit: maxPixels });
  }
}

export function damaged(cause: unknown): never {
  throw cause instanceof UnreadableError ? cause : new UnreadableError({ code: "damaged_picture" }, { cause });
}

/** sharp has no HEVC decoder. libheif turns the picture upright itself. */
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

/** Plain RGB, three bytes a pixel. */
export interface Pixels extends Size {
  data: Buffer;
}

export const fromPixels = ({ data, width, height }: Pixels) => sharp(data, { raw: { width, height, channels: 3 } });

async function toPixels(picture: Sharp): Promise<Pixels> {
  const { data, info } = await picture
    .flatten({ background: "white" })
    .toColourspace("srgb")
    .raw({ depth: "uchar" })
    .toBuffer({ resolveWithObject: true });
  return { data, width: info.width, height: info.height };
}

/** One page of any accepted file: upright, on white, and no larger than `most`. */
export async function pictureOf(file: SourceFile, page: number, most: Size): Promise<Pixels> {
  const { bytes } = file;
  if (file.type === "application/pdf") return toPixels(await Pdf.open(bytes, (pdf) => pdf.render(page, most)));
  return decodeImage(bytes, file.type)
    .then((image) => toPixels(image.resize({ ...most, fit: "inside", withoutEnlargement: true })))
    .catch(damaged);
}
