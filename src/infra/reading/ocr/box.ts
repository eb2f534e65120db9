export interface Point {
  x: number;
  y: number;
}

/** A rotated rectangle, with `x` and `y` at its centre. `angle` is its width's direction, in radians clockwise. */
export interface Box extends Point {
  width: number;
  height: number;
  angle: number;
}

/** Returns the point's coordinates in axes rotated by `angle`. */
export function toRotatedAxes({ x, y }: Point, angle: number): Point {
  const cos = Math.cos(angle);
  const sin = Math.sin(angle);
  return { x: x * cos + y * sin, y: y * cos - x * sin };
}

/** Converts an offset from the box's centre, in the box's own axes, to picture coordinates. */
export function pointIn(box: Box, offset: Point): Point {
  const { x, y } = toRotatedAxes(offset, -box.angle);
  return { x: box.x + x, y: box.y + y };
}

export const cornersOf = (box: Box): Point[] =>
  [-0.5, 0.5].flatMap((across) =>
    [-0.5, 0.5].map((down) => pointIn(box, { x: across * box.width, y: down * box.height })),
  );

/** Returns the bounding box of the points at this angle. */
export function boxAround(points: Point[], angle: number): Box {
  let left = Infinity;
  let top = Infinity;
  let right = -Infinity;
  let bottom = -Infinity;
  for (const point of points) {
    const { x, y } = toRotatedAxes(point, angle);
    [left, top, right, bottom] = [Math.min(left, x), Math.min(top, y), Math.max(right, x), Math.max(bottom, y)];
  }
  const centre = toRotatedAxes({ x: (left + right) / 2, y: (top + bottom) / 2 }, -angle);
  return { ...centre, width: right - left, height: bottom - top, angle };
}

export const widened = (box: Box, margin: number): Box => ({
  ...box,
  width: box.width + 2 * margin,
  height: box.height + 2 * margin,
});

export const upsideDown = (box: Box): Box => ({ ...box, angle: box.angle + Math.PI });

export function weightedMedian(entries: { value: number; weight: number }[]): number {
  let rest = entries.reduce((sum, { weight }) => sum + weight, 0) / 2;
  return entries.toSorted((a, b) => a.value - b.value).find(({ weight }) => (rest -= weight) <= 0)?.value ?? 0;
}
