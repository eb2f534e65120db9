import type { Fragment } from "@/domain/reading/rows";
import { MAX_PAGE_FRAGMENTS } from "../../decoder/limits";
import { placed } from "../placed";
import { levelling } from "./bend";
import type { Box } from "./box";
import type { Grey } from "./grey";
import { layoutOf } from "./layout";
import { isInOtherScript, readOtherScript } from "./other-scripts";
import { FAST_SCALE, recogniseLine, type Line } from "./recognise";
import { lookCloser } from "./second-look";

const MIN_CONFIDENCE = 0.55;

export interface RecognisedPage {
  fragments: Fragment[];
  /** Most of the text could not be recognised in any installed script. */
  hasUnknownScript: boolean;
}

/** Runs OCR on the picture of one page. */
export async function recognisePage(picture: Grey, page: number): Promise<RecognisedPage> {
  const { lines: boxes, angle } = await layoutOf(picture);
  const middleOf = levelling(boxes, angle);
  const place = (box: Box) => ({ ...placed(box, angle, page, picture), middle: middleOf(box), box });
  const all = boxes.map(place).sort((a, b) => a.middle - b.middle);
  // If there are too many lines, drop the middle ones: names are at the top and totals at the bottom.
  const kept = all.toSpliced(MAX_PAGE_FRAGMENTS / 2, Math.max(0, all.length - MAX_PAGE_FRAGMENTS));

  const firstPass: Line[] = [];
  for (const line of kept) firstPass.push({ ...line, ...(await recogniseLine(picture, line.box, FAST_SCALE)) });
  const secondPass = await lookCloser(picture, firstPass, place);
  const lines = isInOtherScript(secondPass) ? await readOtherScript(picture, secondPass) : secondPass;
  return {
    fragments: (lines ?? secondPass).filter(({ confidence }) => confidence >= MIN_CONFIDENCE),
    hasUnknownScript: !lines,
  };
}
