import type { Fragment } from "@/domain/reading/rows";
import { toRotatedAxes, boxAround, cornersOf, type Box } from "./ocr/box";
import type { Size } from "../pictures/size";

const share = (part: number, whole: number) => Math.round(Math.max(0, Math.min(1, part / whole)) * 1e4) / 1e4;

/** Returns a line's position along the reading direction, for parsing, and its region on the page, for display. */
export function placed(line: Box, angle: number, page: number, size: Size): Omit<Fragment, "text" | "confidence"> {
  const centre = toRotatedAxes(line, angle);
  const shown = boxAround(cornersOf(line), 0);
  const left = Math.max(0, shown.x - shown.width / 2);
  const top = Math.max(0, shown.y - shown.height / 2);
  const right = Math.min(size.width, shown.x + shown.width / 2);
  const bottom = Math.min(size.height, shown.y + shown.height / 2);
  return {
    left: centre.x - line.width / 2,
    right: centre.x + line.width / 2,
    middle: centre.y,
    height: line.height,
    region: {
      page,
      x: share(left, size.width),
      y: share(top, size.height),
      width: share(right - left, size.width),
      height: share(bottom - top, size.height),
    },
  };
}
