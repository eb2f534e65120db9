import type { ErrorBody } from "@/domain/errors/errors";
import { sizeInWords } from "@/domain/text/text";

// Mobile browsers refuse to create a canvas much larger than this.
const MAX_PIXELS = 12_000_000;
const MIN_LEGIBLE_PIXELS = 500_000;
const QUALITY = 0.85;

function toJpeg(picture: ImageBitmap, pixels: number): Promise<Blob | null> {
  const scale = Math.sqrt(pixels / (picture.width * picture.height));
  const canvas = document.createElement("canvas");
  canvas.width = Math.round(picture.width * scale);
  canvas.height = Math.round(picture.height * scale);
  const context = canvas.getContext("2d");
  if (!context) return Promise.resolve(null);
  context.fillStyle = "white"; // JPEG would turn transparency black.
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.imageSmoothingQuality = "high";
  context.drawImage(picture, 0, 0, canvas.width, canvas.height);
  return new Promise((resolve) => canvas.toBlob(resolve, "image/jpeg", QUALITY));
}

/**
 * Returns the photo as an upright JPEG within `maxBytes`, or null if it cannot be decoded or would become illegible.
 */
async function shrink(file: File, maxBytes: number): Promise<File | null> {
  const picture = await createImageBitmap(file, { imageOrientation: "from-image" }).catch(() => null);
  if (!picture) return null;
  try {
    let pixels = Math.min(picture.width * picture.height, MAX_PIXELS);
    do {
      const jpeg = await toJpeg(picture, pixels);
      if (jpeg && jpeg.size <= maxBytes) {
        const name = /\.jpe?g$/i.test(file.name) ? file.name : `${file.name.replace(/\.(png|webp|hei[cf])$/i, "")}.jpg`;
        return new File([jpeg], name, { type: "image/jpeg" });
      }
      pixels *= 0.7;
    } while (pixels >= MIN_LEGIBLE_PIXELS);
    return null;
  } finally {
    picture.close();
  }
}

/** Returns the file unchanged if it is within the limit, otherwise a downscaled photo, otherwise an error. */
export async function shrinkToLimit(file: File, limit: number): Promise<File | ErrorBody> {
  const detail = `This file has ${sizeInWords(file.size)}, over the limit of ${sizeInWords(limit)}, and cannot be made smaller here. Take a photo or a screenshot of it instead.`;
  return (file.size > limit ? await shrink(file, limit) : file) ?? { code: "too_large", detail, fields: {} };
}
