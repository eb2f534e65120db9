export interface Size {
  width: number;
  height: number;
}

export interface Bounds extends Size {
  /** A long, narrow page may exceed `height` up to this limit, as long as its area stays within `width` × `height`. */
  longest?: number;
}

export function scaleWithin({ width, height }: Size, most: Bounds): number {
  const ofSameArea = Math.sqrt((most.width * most.height) / (width * height));
  return Math.min(
    most.width / width,
    Math.max(most.height / height, Math.min(ofSameArea, (most.longest ?? 0) / height)),
  );
}
