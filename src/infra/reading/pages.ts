import type { Fragment } from "@/domain/reading/rows";
import { MAX_READ_PAGES, MAX_RECOGNISED_PAGES } from "../decoder/limits";
import { recognisePage } from "./ocr/fragments";
import { toGrey } from "./ocr/grey";
import { Pdf } from "../pictures/pdf";
import { pictureOf, type SourceFile } from "../pictures/picture";
import { textLayerOf, type TextLayer } from "./text-layer";

/** Enough for a till receipt that lies in a corner of an A4 scan. */
const PHOTO_SIZE = { width: 3000, height: 5400 };
const RENDERED_SIZE = { width: 2200, height: 4400 };
/** Text over a page-sized picture is trusted only where there is more of it than a stamp or a footer has. */
const MAX_PICTURE_SHARE = 0.5;
const MIN_FRAGMENTS_OVER_PICTURE = 15;

const firstAndLast = <Item>(items: Item[], most: number) =>
  items.length > most ? [...items.slice(0, most - 1), ...items.slice(-1)] : items;

const isBornDigital = ({ fragments, pictures }: TextLayer) =>
  fragments.length >= (pictures > MAX_PICTURE_SHARE ? MIN_FRAGMENTS_OVER_PICTURE : 1);

async function recognise(file: SourceFile, page: number): Promise<Fragment[]> {
  const size = file.type === "application/pdf" ? RENDERED_SIZE : PHOTO_SIZE;
  return recognisePage(toGrey(await pictureOf(file, page, size)), page);
}

/** The text of each page that is read, from a PDF's own text where that can be trusted. */
export async function pagesOf(file: SourceFile): Promise<Fragment[][]> {
  if (file.type !== "application/pdf") return [await recognise(file, 1)];
  const layers = await Pdf.open(file.bytes, (pdf) => {
    const numbers = Array.from({ length: pdf.pages }, (_, index) => index + 1);
    return firstAndLast(numbers, MAX_READ_PAGES).map((number) => ({ number, ...textLayerOf(pdf, number) }));
  });
  const scans = firstAndLast(
    layers.filter((layer) => !isBornDigital(layer)),
    MAX_RECOGNISED_PAGES,
  );
  const pages: Fragment[][] = [];
  for (const layer of layers) pages.push(scans.includes(layer) ? await recognise(file, layer.number) : layer.fragments);
  return pages;
}
