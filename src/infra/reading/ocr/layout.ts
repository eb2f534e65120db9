import { boxAround, cornersOf, upsideDown, weightedMedian, widened, type Box } from "./box";
import { detectLines } from "./detect";
import type { Grey } from "./grey";
import { FAST_SCALE, recogniseLine, type Recognised } from "./recognise";

const FIRST_PASS_PIXELS = 500_000;
/** Without a minimum width, a long screenshot would be downscaled until it is illegible. */
const MIN_FIRST_WIDTH = 420;
const SECOND_PASS_PIXELS = 4_000_000;
/** Line heights in pixels at the detector's scale. Below the minimum, lines merge or are missed. */
const MIN_LINE_HEIGHT = 15;
const GOOD_LINE_HEIGHT = 22;
const FEW_LINES = 5;
const MAX_SKEW = 0.07;
const MAX_SAMPLES = 20;
const CLEAR = 0.85;

export interface Layout {
  lines: Box[];
  /** The reading direction, in radians. */
  angle: number;
}

const scaleWithin = (part: Box, pixels: number) => Math.min(2, Math.sqrt(pixels / (part.width * part.height)));

/** Returns the difference between two angles modulo π, so that opposite directions count as equal. */
const tilt = (angle: number, from: number) => angle - from - Math.PI * Math.round((angle - from) / Math.PI);

const isLong = (line: Box) => line.width > 2.5 * line.height;

/** Returns the dominant angle of the text, which may be off by 180°. */
function axisOf(lines: Box[]): number {
  const long = lines.filter(isLong);
  const sum = (of: (angle: number) => number) => long.reduce((all, line) => all + line.width * of(2 * line.angle), 0);
  const rough = Math.atan2(sum(Math.sin), sum(Math.cos)) / 2;
  return rough + weightedMedian(long.map((line) => ({ value: tilt(line.angle, rough), weight: line.width })));
}

/** Short lines take the page's angle, because their own is mostly noise. */
function aligned(line: Box, angle: number): Box {
  const own = tilt(line.angle, angle);
  if (Math.abs(own) > 0.3) return boxAround(cornersOf(line), angle);
  return { ...line, angle: isLong(line) ? angle + own : angle };
}

/** Weights confident results heavily, because a script that the model lacks scores low in both orientations. */
const clarity = ({ text, confidence }: Recognised) => confidence ** 4 * Math.min(1, text.length / 6);

/** Reads a few lines both ways up. PaddleOCR's orientation classifier is much less reliable on capitals and digits. */
async function isUpsideDown(picture: Grey, lines: Box[]): Promise<boolean> {
  const samples = lines.filter(isLong).sort((a, b) => b.width * b.height - a.width * a.height);
  // Most pictures are upright, so bias the score that way.
  let lead = -0.15;
  for (const line of samples.slice(0, MAX_SAMPLES)) {
    const sample = { ...line, width: Math.min(line.width, 6 * line.height) };
    const asIs = clarity(await recogniseLine(picture, sample, FAST_SCALE));
    lead += (asIs > CLEAR ? 0.4 : clarity(await recogniseLine(picture, upsideDown(sample), FAST_SCALE))) - asIs;
    if (Math.abs(lead) > 1) break;
  }
  return lead > 0;
}

/** Detects the text lines. If they are small, rotated or skewed, detects them again on a level, rescaled crop. */
export async function layoutOf(picture: Grey): Promise<Layout> {
  const { width, height } = picture;
  const whole = { x: width / 2, y: height / 2, width, height, angle: 0 };
  const scale = Math.max(scaleWithin(whole, FIRST_PASS_PIXELS), Math.min(1, MIN_FIRST_WIDTH / Math.min(width, height)));
  const first = await detectLines(picture, whole, scale);
  // Small or distant print may be missed at low resolution, so retry at twice the scale.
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
  const closer = Math.min(GOOD_LINE_HEIGHT / lineHeight, scaleWithin(part, SECOND_PASS_PIXELS));
  const lines = await detectLines(picture, part, closer);
  const level = lines.some(isLong) ? angle + tilt(axisOf(lines), angle) : angle;
  return { lines: lines.map((line) => aligned(line, level)), angle: level };
}
