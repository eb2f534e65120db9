import type { Fragment } from "@/domain/reading/rows";
import { MAX_PAGE_FRAGMENTS } from "../../decoder/limits";
import { placed } from "../placed";
import { levelling } from "./bend";
import type { Box } from "./box";
import type { Grey } from "./grey";
import { layoutOf } from "./layout";
import { isInOtherScript, readOtherScript } from "./other-scripts";
import { GLANCE, recogniseLine, type Line } from "./recognise";
import { lookCloser } from "./second-look";

const MIN_CONFIDENCE = 0.55;

export interface RecognisedPage {
  fragments: Fragment[];
  /** Most of its words could not be made out in any script that is installed. */
  hasUnknownScript: boolean;
}

/** All the text that can be recognised in one page's picture. */
export async function recognisePage(picture: Grey, page: number): Promise<RecognisedPage> {
  const { lines: boxes, angle } = await layoutOf(picture);
  const middleOf = levelling(boxes, angle);
  const place = (box: Box) => ({ ...placed(box, angle, page, picture), middle: middleOf(box), box });
  const all = boxes.map(place).sort((a, b) => a.middle - b.middle);
  // Names stand at the top, and totals at the foot.
  const kept = all.toSpliced(MAX_PAGE_FRAGMENTS / 2, Math.max(0, all.length - MAX_PAGE_FRAGMENTS));

  const glanced: Line[] = [];
  for (const line of kept) glanced.push({ ...line, ...(await recogniseLine(picture, line.box, GLANCE)) });
  const looked = await lookCloser(picture, glanced, place);
  const lines = isInOtherScript(looked) ? await readOtherScript(picture, looked) : looked;
  return {
    fragments: (lines ?? looked).filter(({ confidence }) => confidence >= MIN_CONFIDENCE),
    hasUnknownScript: !lines,
  };
}
