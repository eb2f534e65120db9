import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import type { Grey } from "./ocr/grey";

async function load() {
  const zxing = await import("zxing-wasm/reader");
  // Pass the WASM binary in, or zxing would download it from a CDN.
  const wasm = await readFile(createRequire(import.meta.url).resolve("zxing-wasm/reader/zxing_reader.wasm"));
  zxing.prepareZXingModule({ overrides: { wasmBinary: new Uint8Array(wasm).buffer } });
  return zxing;
}

let loaded: ReturnType<typeof load> | undefined;

/** Returns the contents of the QR codes in a picture. */
export async function codesIn({ data, width, height }: Grey): Promise<string[]> {
  const { readBarcodes } = await (loaded ??= load());
  // zxing accepts greyscale pixels only as an image file, so wrap them in a PGM header.
  const file = Buffer.concat([Buffer.from(`P5\n${width} ${height}\n255\n`), data]);
  const codes = await readBarcodes(file, {
    formats: ["QRCode"],
    tryRotate: false,
    tryInvert: false,
    maxNumberOfSymbols: 4,
  });
  return codes.filter(({ isValid }) => isValid).map(({ text }) => text);
}
