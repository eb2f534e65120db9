import { toRotatedAxes, type Box } from "./box";

/** The minimum width-to-height ratio for a line's slope to be reliable. */
const MIN_ASPECT_RATIO = 3;
/** The distance, in line heights, over which a line's slope influences its neighbours. */
const REACH = 3;

/**
 * Curled or slanted paper gives each row its own slope, so a label and its amount are not level. Returns a function
 * that projects a line to the middle of the page along the slope of nearby lines, and returns its y position there.
 */
export function levelling(lines: Box[], angle: number): (line: Box) => number {
  const guides = lines
    .filter(({ width, height }) => width > MIN_ASPECT_RATIO * height)
    .map((line) => ({
      ...toRotatedAxes(line, angle),
      height: line.height,
      slope: Math.tan(line.angle - angle),
      weight: (line.width / line.height) ** 2,
    }));
  const across = lines.map((line) => toRotatedAxes(line, angle).x);
  const middle = (Math.min(...across) + Math.max(...across)) / 2;
  return (line) => {
    const { x, y } = toRotatedAxes(line, angle);
    // Start with a slope of zero and the weight of one short line, as a prior for rows with no long line nearby.
    let slopes = 0;
    let weights = MIN_ASPECT_RATIO ** 2;
    for (const guide of guides) {
      const weight = guide.weight / (1 + ((guide.y - y) / (REACH * guide.height)) ** 2) ** 2;
      [slopes, weights] = [slopes + weight * guide.slope, weights + weight];
    }
    return y - (slopes / weights) * (x - middle);
  };
}
