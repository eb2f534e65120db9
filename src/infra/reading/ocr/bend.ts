import { along, type Box } from "./box";

/** Slopes are trusted from lines that are at least this many times as wide as high. */
const MIN_LENGTH = 3;
/** How far a line's slope speaks for the paper around it, in line heights. */
const REACH = 3;

/**
 * Curled or slanted paper gives each row its own slope, so a label and its amount are not level. This gives a function
 * that follows the slope of the lines nearby to the middle of the page, and says how far down a line is there.
 */
export function levelling(lines: Box[], angle: number): (line: Box) => number {
  const guides = lines
    .filter(({ width, height }) => width > MIN_LENGTH * height)
    .map((line) => ({
      ...along(line, angle),
      height: line.height,
      slope: Math.tan(line.angle - angle),
      weight: (line.width / line.height) ** 2,
    }));
  const across = lines.map((line) => along(line, angle).x);
  const middle = (Math.min(...across) + Math.max(...across)) / 2;
  return (line) => {
    const { x, y } = along(line, angle);
    // The page's own direction counts as one short line, for rows that have no guide nearby.
    let slopes = 0;
    let weights = MIN_LENGTH ** 2;
    for (const guide of guides) {
      const weight = guide.weight / (1 + ((guide.y - y) / (REACH * guide.height)) ** 2) ** 2;
      [slopes, weights] = [slopes + weight * guide.slope, weights + weight];
    }
    return y - (slopes / weights) * (x - middle);
  };
}
