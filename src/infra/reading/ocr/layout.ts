import { boxAround, cornersOf, upsideDown, weightedMedian, widened, type Box } from "./box";
import { detectLines } from "./detect";
import type { Grey } from "./grey";
import { GLANCE, recogniseLine, type Recognised } from "./recognise";

const FIRST_LOOK_PIXELS = 500_000;
/** A long screenshot would otherwise be shrunk until nothing can be seen. */
const MIN_FIRST_WIDTH = 420;
const CLOSE_LOOK_PIXELS = 4_000_000;
/** Heights of a line as the detector sees it: below the first, lines run together or are missed. */
const MIN_LINE_HEIGHT = 15;
const GOOD_LINE_HEIGHT = 22;
const FEW_LINES = 5;
const MAX_SKEW = 0.07;
const MAX_SAMPLES = 20;
const CLEAR = 0.85;

export interface Layout {
  lines: Box[];
  /** The direction of reading. */
  angle: number;
}

const scaleWithin = (part: Box, pixels: number) => Math.min(2, Math.sqrt(pixels / (part.width * part.height)));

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

/** Text in a script that the model lacks is unsure either way up, so only what reads well counts. */
const clarity = ({ text, confidence }: Recognised) => confidence ** 4 * Math.min(1, text.length / 6);

/** Reads a few lines both ways up. The package's own classifier is much less sure on capitals and figures. */
async function isUpsideDown(picture: Grey, lines: Box[]): Promise<boolean> {
  const samples = lines.filter(isLong).sort((a, b) => b.width * b.height - a.width * a.height);
  // Most pictures are upright, so a draw goes that way.
  let lead = -0.15;
  for (const line of samples.slice(0, MAX_SAMPLES)) {
    const sample = { ...line, width: Math.min(line.width, 6 * line.height) };
    const asIs = clarity(await recogniseLine(picture, sample, GLANCE));
    lead += (asIs > CLEAR ? 0.4 : clarity(await recogniseLine(picture, upsideDown(sample), GLANCE))) - asIs;
    if (Math.abs(lead) > 1) break;
  }
  return lead > 0;
}

/** Finds the text, and looks again, closer and level, where it is small, turned or skewed. */
export async function layoutOf(picture: Grey): Promise<Layout> {
  const { width, height } = picture;
  const whole = { x: width / 2, y: height / 2, width, height, angle: 0 };
  const scale = Math.max(scaleWithin(whole, FIRST_LOOK_PIXELS), Math.min(1, MIN_FIRST_WIDTH / Math.min(width, height)));
  const first = await detectLines(picture, whole, scale);
  // Small print far from the camera may not show at all at first.
  const isFar = first.filter(isLong).length < FEW_LINES && scale < 0.5;
  const used = isFar ? 2 * scale : scale;
  const found = isFar ? await detectLines(picture, whole, used) : first;
  if (found.length === 0) return { lines: [], angle: 0 };

  const axis = axisOf(found);
  const alongAxis = found.map((line) => aligned(line, axis));
  const angle = (await isUpsideDown(picture, alongAxis)) ? axis + Math.PI : axis;
  const lineHeight = weightedMedian(alongAxis.map((line) => ({ value: line.height, weight: line.width })));
  if (Math.cos(angle) > Math.cos(MAX_SKEW) && lineHeight * used >= MIN_LINE_HEIGHT) return { lines: alongAxis, angle };

  const part = widened(boxAround(found.flatMap(cornersOf), angle), 3 * lineHeight);
  const closer = Math.min(GOOD_LINE_HEIGHT / lineHeight, scaleWithin(part, CLOSE_LOOK_PIXELS));
  const lines = await detectLines(picture, part, closer);
  const level = lines.some(isLong) ? angle + tilt(axisOf(lines), angle) : angle;
  return { lines: lines.map((line) => aligned(line, level)), angle: level };
}
