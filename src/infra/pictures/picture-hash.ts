import { fromPixels, pictureOf, type SourceFile } from "./picture";

const SIDE = 8;
/** Brightness differences up to this threshold are treated as compression noise. */
const MIN_STEP = 2;

/** Returns a 64-bit difference hash (dHash) of the first page for each of its four rotations, concatenated in hex. */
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
