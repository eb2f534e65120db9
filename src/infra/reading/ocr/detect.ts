import { toRotatedAxes, boxAround, pointIn, widened, type Box, type Point } from "./box";
import { cutOut, stretch, type Grey } from "./grey";
import { models } from "./models";

const SIDE_STEP = 32;
const MIN_PIXEL_SCORE = 0.25;
const MIN_BOX_SCORE = 0.5;
/** The model marks only the core of each line. This "unclip" ratio expands it back to full size. */
const UNCLIP_RATIO = 1.6;
/** The model's memory use grows with its input, so larger areas are processed in overlapping bands. */
const MAX_BAND_PIXELS = 700_000;
const BAND_OVERLAP = 96;

/** Flood-fills the score map to yield each connected region of text pixels. Zeroes the scores that it visits. */
function* connectedRegions(scores: Float32Array, width: number): Generator<Point[]> {
  for (let start = 0; start < scores.length; start++) {
    if ((scores[start] ?? 0) < MIN_PIXEL_SCORE) continue;
    const points: Point[] = [];
    let sum = 0;
    const stack = [start];
    for (let at = stack.pop(); at !== undefined; at = stack.pop()) {
      const score = scores[at] ?? 0;
      if (score < MIN_PIXEL_SCORE) continue;
      scores[at] = 0;
      sum += score;
      const x = at % width;
      points.push({ x: x + 0.5, y: (at - x) / width + 0.5 });
      stack.push(at - width, at + width);
      if (x > 0) stack.push(at - 1);
      if (x < width - 1) stack.push(at + 1);
    }
    if (points.length >= 10 && sum / points.length >= MIN_BOX_SCORE) yield points;
  }
}

/** Returns the angle of the points' principal axis. */
function mainAxis(points: Point[]): number {
  const mean = (of: (point: Point) => number) => points.reduce((sum, point) => sum + of(point), 0) / points.length;
  const middleX = mean(({ x }) => x);
  const middleY = mean(({ y }) => y);
  const covariance = mean(({ x, y }) => (x - middleX) * (y - middleY));
  return (
    Math.atan2(
      2 * covariance,
      mean(({ x, y }) => (x - middleX) ** 2 - (y - middleY) ** 2),
    ) / 2
  );
}

function boxOf(points: Point[]): Box {
  const fitted = boxAround(points, mainAxis(points));
  // One or two letters are too short for a reliable angle, so their box is axis-aligned.
  const core = widened(fitted.width > 3 * fitted.height ? fitted : boxAround(points, 0), 0.25);
  return widened(core, (UNCLIP_RATIO * core.width * core.height) / (2 * (core.width + core.height)));
}

async function linesIn(picture: Grey, part: Box, scale: number): Promise<Box[]> {
  const side = (length: number) => Math.max(1, Math.ceil((length * scale) / SIDE_STEP)) * SIDE_STEP;
  const size = { width: side(part.width), height: side(part.height) };
  const view = { ...part, width: size.width / scale, height: size.height / scale };
  const { detect } = await models();
  const { data } = await detect(stretch(cutOut(picture, view, size)), size.width, size.height);
  return Array.from(connectedRegions(data, size.width), boxOf).map((box) => ({
    ...pointIn(view, { x: (box.x - size.width / 2) / scale, y: (box.y - size.height / 2) / scale }),
    width: box.width / scale,
    height: box.height / scale,
    angle: box.angle + view.angle,
  }));
}

/** Detects the lines of text in one part of the picture, after resizing it by `scale`. */
export async function detectLines(picture: Grey, part: Box, scale: number): Promise<Box[]> {
  const count = Math.ceil((part.width * part.height * scale ** 2) / MAX_BAND_PIXELS);
  if (count <= 1) return linesIn(picture, part, scale);
  const height = part.height / count;
  const lines: Box[] = [];
  for (let index = 0; index < count; index++) {
    const centre = pointIn(part, { x: 0, y: (index + 0.5) * height - part.height / 2 });
    const found = await linesIn(picture, { ...part, ...centre, height: height + BAND_OVERLAP / scale }, scale);
    // A line in an overlap is detected twice, so keep it only in the band that contains its centre.
    const isOwn = (line: Box) =>
      Math.abs(toRotatedAxes(line, part.angle).y - toRotatedAxes(centre, part.angle).y) <= height / 2;
    lines.push(...found.filter(isOwn));
  }
  return lines;
}
