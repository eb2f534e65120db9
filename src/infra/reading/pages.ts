import { withoutBrowserLines } from "@/domain/reading/documents";
import { interpret } from "@/domain/reading/interpret";
import { toRows, type Fragment } from "@/domain/reading/rows";
import { MAX_READ_PAGES, MAX_RECOGNISED_PAGES } from "../decoder/limits";
import { Pdf } from "../pictures/pdf";
import { pictureOf, type SourceFile } from "../pictures/picture";
import { codesIn } from "./codes";
import { recognisePage } from "./ocr/fragments";
import { whiten, type Grey } from "./ocr/grey";
import { textLayerMatchesImage } from "./spot-check";
import { textLayerOf, type TextLayer } from "./text-layer";

/** Enough resolution to read a till receipt in one corner of an A4 scan. */
const PHOTO_SIZE = { width: 3000, height: 5400, longest: 30_000 };
const RENDERED_SIZE = { width: 2200, height: 4400, longest: 30_000 };
/** On a page that is mostly an image, trust the text layer only if it has more text than a stamp or a footer would. */
const MAX_PICTURE_SHARE = 0.5;
const MIN_FRAGMENTS_OVER_PICTURE = 15;
/** An image that covers less of the page than this is a logo, not a receipt. */
const MIN_PICTURE_SHARE = 0.03;

export interface Page {
  fragments: Fragment[];
  /** The contents of the page's QR codes. */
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

/** Runs OCR on a page's images, after painting out its text layer. Positions are returned in the text layer's units. */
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

/** Runs OCR on a whole page. If its text layer is only a browser's print header and footer, paints those out first. */
async function scanned(file: SourceFile, { fragments, number }: NumberedLayer): Promise<Page> {
  const picture = await greyOf(file, number);
  if (withoutBrowserLines(toRows(fragments)).length === 0) for (const { region } of fragments) whiten(picture, region);
  return recognise(picture, number);
}

/** Returns the text of each page to be read: from the PDF's text layer if that can be trusted, otherwise from OCR. */
export async function pagesOf(file: SourceFile, today: string): Promise<Page[]> {
  if (file.type !== "application/pdf") return [await recognise(await greyOf(file, 1), 1)];
  const layers = await textLayersOf(file);
  const typeset = layers.filter(isBornDigital);
  const { totalRegion, merchant, details } = interpret(
    typeset.map(({ fragments }) => fragments),
    today,
  );
  // Spot-check only the page with the total, because rendering a page is far slower than extracting its text.
  const key = typeset.find(({ number }) => number === totalRegion?.page) ?? typeset[0];
  const keyPicture = key && (await greyOf(file, key.number));
  const isTextTrusted = !keyPicture || (await textLayerMatchesImage(keyPicture, key.fragments, totalRegion));
  const codes = keyPicture && isTextTrusted ? await codesIn(keyPicture) : [];

  const isScan = (layer: TextLayer) => !isBornDigital(layer) || !isTextTrusted;
  // A receipt may be pasted into the page as an image, and the merchant's name may appear only in a logo.
  const lacksName = !merchant || details.unsure.includes("merchant");
  const mayHideText = ({ pictures, number }: NumberedLayer) =>
    (!totalRegion && pictures > MIN_PICTURE_SHARE) || (lacksName && number === 1 && pictures > 0);
  const ocrLayers = firstAndLast(
    layers.filter((layer) => isScan(layer) || mayHideText(layer)),
    MAX_RECOGNISED_PAGES,
  );

  const pages: Page[] = [];
  for (const layer of layers) {
    const own = { fragments: isTextTrusted ? layer.fragments : [], codes: layer === key ? codes : [] };
    if (!ocrLayers.includes(layer)) pages.push(own);
    else if (isScan(layer)) pages.push(await scanned(file, layer));
    else
      pages.push({
        ...own,
        fragments: [...own.fragments, ...(await textInPictures(await greyOf(file, layer.number), layer))],
      });
  }
  return pages;
}
