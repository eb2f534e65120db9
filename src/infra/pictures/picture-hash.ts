import { fromPixels, pictureOf, type SourceFile } from "./picture";

const SIDE = 8;
/** Less is noise from compression. */
const MIN_STEP = 2;

/** For each quarter turn, 64 bits in hex: where the first page gets lighter from left to right. */
export async function pictureHashOf(file: SourceFile): Promise<string> {
  const picture = await pictureOf(file, 1, { width: 256, height: 256 });
  let hash = "";
  for (const turn of [0, 90, 180, 270]) {
    const shades = await fromPixels(picture)
      .rotate(turn)
      .resize(SIDE + 1, SIDE, { fit: "fill" })
      .greyscale()
      .raw()
      .toBuffer();
    const bits = Array.from({ length: SIDE * SIDE }, (_, cell) => {
      const at = cell + Math.floor(cell / SIDE);
      return Number((shades[at + 1] ?? 0) - (shades[at] ?? 0) > MIN_STEP);
    });
    hash += BigInt(`0b${bits.join("")}`)
      .toString(16)
      .padStart(16, "0");
  }
  return hash;
}
