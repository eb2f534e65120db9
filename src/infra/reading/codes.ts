import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import type { Grey } from "./ocr/grey";

async function load() {
  const zxing = await import("zxing-wasm/reader");
  // Without the bytes it would ask a CDN for them.
  const wasm = await readFile(createRequire(import.meta.url).resolve("zxing-wasm/reader/zxing_reader.wasm"));
  zxing.prepareZXingModule({ overrides: { wasmBinary: new Uint8Array(wasm).buffer } });
  return zxing;
}

let loaded: ReturnType<typeof load> | undefined;

/** The texts of the QR codes in a picture. */
export async function codesIn({ data, width, height }: Grey): Promise<string[]> {
  const { readBarcodes } = await (loaded ??= load());
  // It takes grey pixels only as a file, and PGM is the pixels with a header.
  const file = Buffer.concat([Buffer.from(`P5\n${width} ${height}\n255\n`), data]);
  const codes = await readBarcodes(file, {
    formats: ["QRCode"],
    tryRotate: false,
    tryInvert: false,
    maxNumberOfSymbols: 4,
  });
  return codes.filter(({ isValid }) => isValid).map(({ text }) => text);
}
