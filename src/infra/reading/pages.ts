import { withoutBrowserLines } from "@/domain/reading/documents";
import { interpret } from "@/domain/reading/interpret";
import { toRows, type Fragment } from "@/domain/reading/rows";
import { MAX_READ_PAGES, MAX_RECOGNISED_PAGES } from "../decoder/limits";
import { Pdf } from "../pictures/pdf";
import { pictureOf, type SourceFile } from "../pictures/picture";
import { codesIn } from "./codes";
import { recognisePage } from "./ocr/fragments";
import { whiten, type Grey } from "./ocr/grey";
import { isAsShown } from "./spot-check";
import { textLayerOf, type TextLayer } from "./text-layer";

/** Enough for a till receipt that lies in a corner of an A4 scan. */
const PHOTO_SIZE = { width: 3000, height: 5400, longest: 30_000 };
const RENDERED_SIZE = { width: 2200, height: 4400, longest: 30_000 };
/** Text over a page-sized picture is trusted only where there is more of it than a stamp or a footer has. */
const MAX_PICTURE_SHARE = 0.5;
const MIN_FRAGMENTS_OVER_PICTURE = 15;
/** A smaller picture is a logo, and no receipt. */
const MIN_PICTURE_SHARE = 0.03;

export interface Page {
  fragments: Fragment[];
  /** The texts of its QR codes. */
  codes: string[];
  hasUnknownScript?: boolean;
}

const firstAndLast = <Item>(items: Item[], most: number) =>
  items.length > most ? [...items.slice(0, most - 1), ...items.slice(-1)] : items;

const isBornDigital = ({ fragments, pictures }: TextLayer) =>
  fragments.length >= (pictures > MAX_PICTURE_SHARE ? MIN_FRAGMENTS_OVER_PICTURE : 1);

const greyOf = (file: SourceFile, page: number): Promise<Grey> =>
  pictureOf(file, page, file.type === "application/pdf" ? RENDERED_SIZE : PHOTO_SIZE, "b-w");

const recognise = async (picture: Grey, page: number): Promise<Page> => ({
  ...(await recognisePage(picture, page)),
  codes: await codesIn(picture),
});

type NumberedLayer = TextLayer & { number: number };

export async function textLayersOf(file: SourceFile): Promise<NumberedLayer[]> {
  return Pdf.open(file.bytes, (pdf) => {
    const numbers = Array.from({ length: pdf.pages }, (_, index) => index + 1);
    return firstAndLast(numbers, MAX_READ_PAGES).map((number) => ({ number, ...textLayerOf(pdf, number) }));
  });
}

/** The text in a page's pictures, in the units of its own text, which is painted out first. */
async function textInPictures(picture: Grey, { fragments, width, number }: NumberedLayer): Promise<Fragment[]> {
  for (const { region } of fragments) whiten(picture, region);
  const scale = width / picture.width;
  return (await recognisePage(picture, number)).fragments.map(({ left, right, middle, height, ...rest }) => ({
    ...rest,
    left: scale * left,
    right: scale * right,
    middle: scale * middle,
    height: scale * height,
  }));
}

/** A browser's header over a printed photo is no part of the receipt. */
async function scanned(file: SourceFile, { fragments, number }: NumberedLayer): Promise<Page> {
  const picture = await greyOf(file, number);
  if (withoutBrowserLines(toRows(fragments)).length === 0) for (const { region } of fragments) whiten(picture, region);
  return recognise(picture, number);
}

/** The text of each page that is read, from a PDF's own text where that can be trusted. */
export async function pagesOf(file: SourceFile, today: string): Promise<Page[]> {
  if (file.type !== "application/pdf") return [await recognise(await greyOf(file, 1), 1)];
  const layers = await textLayersOf(file);
  const typeset = layers.filter(isBornDigital);
  const { totalRegion, merchant, details } = interpret(
    typeset.map(({ fragments }) => fragments),
    today,
  );
  // The page with the total speaks for the others, since drawing a page takes far longer than reading its text.
  const key = typeset.find(({ number }) => number === totalRegion?.page) ?? typeset[0];
  const keyPicture = key && (await greyOf(file, key.number));
  const isTrue = !keyPicture || (await isAsShown(keyPicture, key.fragments, totalRegion));
  const codes = keyPicture && isTrue ? await codesIn(keyPicture) : [];

  const isScan = (layer: TextLayer) => !isBornDigital(layer) || !isTrue;
  // A receipt may be pasted into a page, and a seller's name may be in its logo alone.
  const lacksName = !merchant || details.unsure.includes("merchant");
  const mayHideText = ({ pictures, number }: NumberedLayer) =>
    (!totalRegion && pictures > MIN_PICTURE_SHARE) || (lacksName && number === 1 && pictures > 0);
  const lookedAt = firstAndLast(
    layers.filter((layer) => isScan(layer) || mayHideText(layer)),
    MAX_RECOGNISED_PAGES,
  );

  const pages: Page[] = [];
  for (const layer of layers) {
    const own = { fragments: isTrue ? layer.fragments : [], codes: layer === key ? codes : [] };
    if (!lookedAt.includes(layer)) pages.push(own);
    else if (isScan(layer)) pages.push(await scanned(file, layer));
    else
      pages.push({
        ...own,
        fragments: [...own.fragments, ...(await textInPictures(await greyOf(file, layer.number), layer))],
      });
  }
  return pages;
}
