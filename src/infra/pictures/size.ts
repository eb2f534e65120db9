export interface Size {
  width: number;
  height: number;
}

export interface Bounds extends Size {
  /** A long, narrow page may be up to this high, with no more pixels than the bounds have. */
  longest?: number;
}

export function scaleWithin({ width, height }: Size, most: Bounds): number {
  const ofSameArea = Math.sqrt((most.width * most.height) / (width * height));
  return Math.min(
    most.width / width,
    Math.max(most.height / height, Math.min(ofSameArea, (most.longest ?? 0) / height)),
  );
}
