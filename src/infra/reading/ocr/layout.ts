import { boxAround, cornersOf, upsideDown, weightedMedian, widened, type Box } from "./box";
import { detectLines } from "./detect";
import type { Grey } from "./grey";
import { recogniseLine } from "./recognise";

const FIRST_LOOK_PIXELS = 500_000;
/** Memory grows with the pixels that the detector sees at once. */
const CLOSE_LOOK_PIXELS = 1_600_000;
const MAX_SIDE = 4000;
/** Heights of a line as the detector sees it: below the first, lines run together or are missed. */
const MIN_LINE_HEIGHT = 15;
const GOOD_LINE_HEIGHT = 22;
const MAX_SKEW = 0.07;

export interface Layout {
  lines: Box[];
  /** The direction of reading. */
  angle: number;
}

const scaleWithin = (part: Box, pixels: number) =>
  Math.min(2, Math.sqrt(pixels / (part.width * part.height)), MAX_SIDE / Math.max(part.width, part.height));

/** The turn from one direction to another, where opposite directions count as the same. */
const tilt = (angle: number, from: number) => angle - from - Math.PI * Math.round((angle - from) / Math.PI);

const isLong = (line: Box) => line.width > 2.5 * line.height;

/** The direction that most of the text runs in, or the opposite one. */
function axisOf(lines: Box[]): number {
  const long = lines.filter(isLong);
  const sum = (of: (angle: number) => number) => long.reduce((all, line) => all + line.width * of(2 * line.angle), 0);
  const rough = Math.atan2(sum(Math.sin), sum(Math.cos)) / 2;
  return rough + weightedMedian(long.map((line) => ({ value: tilt(line.angle, rough), weight: line.width })));
}

/** Short lines take the page's direction, since their own is mostly noise. */
function aligned(line: Box, angle: number): Box {
  const own = tilt(line.angle, angle);
  if (Math.abs(own) > 0.3) return boxAround(cornersOf(line), angle);
  return { ...line, angle: isLong(line) ? angle + own : angle };
}

/** Reads a few lines both ways up. The package's own classifier is much less sure on capitals and figures. */
async function isUpsideDown(picture: Grey, lines: Box[]): Promise<boolean> {
  const samples = lines.toSorted((a, b) => b.width * b.height - a.width * a.height).slice(0, 8);
  // Most pictures are upright, so a draw goes that way.
  let lead = -0.15;
  for (const line of samples) {
    const sample = { ...line, width: Math.min(line.width, 7 * line.height) };
    const [asIs, turned] = [await recogniseLine(picture, sample), await recogniseLine(picture, upsideDown(sample))];
    lead += turned.confidence - asIs.confidence;
    if (Math.abs(lead) > 0.8) break;
  }
  return lead > 0;
}

/** Finds the text, and looks again, closer and level, where it is small, turned or skewed. */
export async function layoutOf(picture: Grey): Promise<Layout> {
  const { width, height } = picture;
  const whole = { x: width / 2, y: height / 2, width, height, angle: 0 };
  const scale = scaleWithin(whole, FIRST_LOOK_PIXELS);
  const found = await detectLines(picture, whole, scale);
  if (found.length === 0) return { lines: [], angle: 0 };

  const axis = axisOf(found);
  const alongAxis = found.map((line) => aligned(line, axis));
  const angle = (await isUpsideDown(picture, alongAxis)) ? axis + Math.PI : axis;
  const lineHeight = weightedMedian(alongAxis.map((line) => ({ value: line.height, weight: line.width })));
  if (Math.cos(angle) > Math.cos(MAX_SKEW) && lineHeight * scale >= MIN_LINE_HEIGHT) return { lines: alongAxis, angle };

  const part = widened(boxAround(found.flatMap(cornersOf), angle), 3 * lineHeight);
  const closer = Math.min(GOOD_LINE_HEIGHT / lineHeight, scaleWithin(part, CLOSE_LOOK_PIXELS));
  const lines = await detectLines(picture, part, closer);
  const level = lines.some(isLong) ? angle + tilt(axisOf(lines), angle) : angle;
  return { lines: lines.map((line) => aligned(line, level)), angle: level };
}
