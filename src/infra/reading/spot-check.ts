// A PDF's text layer may differ from what it shows: a font can map glyphs wrongly, and a total can be painted over.
import type { Region } from "@/domain/reading/reading";
import type { Fragment } from "@/domain/reading/rows";
import { fold } from "@/domain/text/text";
import { upsideDown, widened, type Box } from "./ocr/box";
import type { Grey } from "./ocr/grey";
import { ACCURATE_SCALE, recogniseLine } from "./ocr/recognise";

const SAMPLES = 2;
const MIN_CONFIDENCE = 0.9;

function boxOf({ region: { x, y, width, height } }: Fragment, picture: Grey): Box {
  const across = width * picture.width;
  const down = height * picture.height;
  const centre = { x: (x + width / 2) * picture.width, y: (y + height / 2) * picture.height };
  const line =
    across >= down ? { width: across, height: down, angle: 0 } : { width: down, height: across, angle: Math.PI / 2 };
  return widened({ ...centre, ...line }, line.height / 10);
}

/** Runs OCR on a fragment's region, and retries upside down if the result does not match. */
async function shownAs(picture: Grey, fragment: Fragment, fits: (shown: string) => boolean) {
  const box = boxOf(fragment, picture);
  const upright = await recogniseLine(picture, box, ACCURATE_SCALE);
  const turned = fits(upright.text) ? upright : await recogniseLine(picture, upsideDown(box), ACCURATE_SCALE);
  const isLegible = [upright, turned].some(
    ({ text, confidence }) => confidence > MIN_CONFIDENCE && /[a-z]{3}/i.test(text),
  );
  return { fits: fits(turned.text), isLegible };
}

const bigramsOf = (text: string) =>
  [
    ...fold(text)
      .replace(/[^a-z]/g, "")
      .matchAll(/(?=(..))/g),
  ].map(([, pair]) => pair);

/** Excludes scripts that the model cannot check: it mistakes Greek and Cyrillic for Latin, and drops the others. */
const isComparable = ({ text }: Fragment) =>
  !/[\p{sc=Greek}\p{sc=Cyrillic}\p{sc=Arabic}\p{sc=Hebrew}\p{sc=Thai}\p{sc=Hangul}]{3}/u.test(text);

/** Runs OCR on the total and the longest lines of the rendered page, and compares the result with the text layer. */
export async function textLayerMatchesImage(
  picture: Grey,
  fragments: Fragment[],
  totalRegion: Region | null,
): Promise<boolean> {
  const total = fragments.find(({ region }) => region === totalRegion);
  const digits = total?.text
    .match(/\d[\d.,' ]*\d/g)
    ?.at(-1)
    ?.replace(/\D/g, "");
  const hasDigits = (shown: string) =>
    shown
      .replace(/[oO]/g, "0")
      .replace(/\D/g, "")
      .includes(digits ?? "");
  if (total && isComparable(total) && !(await shownAs(picture, total, hasDigits)).fits) return false;

  const wordiness = ({ text }: Fragment) => (text.length > 60 ? 0 : text.replace(/[\d\s]/g, "").length);
  const samples = fragments.filter(isComparable).sort((a, b) => wordiness(b) - wordiness(a));
  let isContradicted = false;
  for (const sample of samples.slice(0, SAMPLES)) {
    const written = new Set(bigramsOf(sample.text));
    const isAlike = (shown: string) =>
      bigramsOf(shown).filter((pair) => written.has(pair)).length > bigramsOf(shown).length / 2;
    const { fits, isLegible } = await shownAs(picture, sample, isAlike);
    if (fits) return true;
    isContradicted ||= isLegible;
  }
  return !isContradicted;
}
