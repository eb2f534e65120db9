import sharp, { type Sharp } from "sharp";
import { fromPixels, type Pixels } from "@/infra/pictures/picture";

const part = (length: number, share: number) => Math.round(length * share);

/** On a table, askew, foreshortened, soft, and lit from one side. */
async function photographed(picture: Pixels): Promise<Sharp> {
  const margin = part(picture.width, 0.12);
  const background = "#5a4a3c";
  const lying = await fromPixels(picture)
    .extend({ top: margin, bottom: margin, left: margin, right: margin, background })
    .affine([0.93, 0.09, -0.06, 0.86], { background })
    .blur(0.8)
    .png({ compressionLevel: 0 })
    .toBuffer({ resolveWithObject: true });
  const shadow = `<svg width="${lying.info.width}" height="${lying.info.height}"><linearGradient id="g" y2="1">
    <stop stop-opacity=".1"/><stop offset="1" stop-opacity=".6"/></linearGradient><rect width="100%" height="100%" fill="url(#g)"/></svg>`;
  return sharp(lying.data)
    .composite([{ input: Buffer.from(shadow) }])
    .jpeg({ quality: 70 });
}

/** The ways in which one paper comes to be handed in twice. */
export const ALTERATIONS: Record<string, (picture: Pixels) => Sharp | Promise<Sharp>> = {
  recompressed: (picture) => fromPixels(picture).jpeg({ quality: 30 }),
  resized: (picture) => fromPixels(picture).resize(part(picture.width, 0.6)).jpeg(),
  cropped: ({ width, height, data }) =>
    fromPixels({ width, height, data })
      .extract({
        left: part(width, 0.03),
        top: part(height, 0.08),
        width: part(width, 0.94),
        height: part(height, 0.82),
      })
      .jpeg(),
  turned: (picture) =>
    fromPixels(picture)
      .rotate(90 * (1 + (picture.height % 3)))
      .jpeg(),
  photographed,
};
