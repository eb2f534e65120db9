import type { Region } from "@/domain/reading/reading";
import type { Size } from "../../pictures/size";
import { pointIn, type Box } from "./box";

/** One byte a pixel. */
export interface Grey extends Size {
  data: Uint8Array;
}

export function whiten({ data, width, height }: Grey, region: Region): void {
  const left = Math.floor(region.x * width);
  const right = Math.min(width, Math.ceil((region.x + region.width) * width) + 1);
  for (let row = Math.floor(region.y * height); row <= (region.y + region.height) * height; row++)
    data.fill(255, row * width + left, row * width + right);
}

function shadeAt({ data, width, height }: Grey, exactX: number, exactY: number): number {
  const x = Math.max(0, Math.min(width - 1.001, exactX - 0.5));
  const y = Math.max(0, Math.min(height - 1.001, exactY - 0.5));
  const at = (y | 0) * width + (x | 0);
  const across = x - (x | 0);
  const down = y - (y | 0);
  const upper = (data[at] ?? 0) * (1 - across) + (data[at + 1] ?? 0) * across;
  const lower = (data[at + width] ?? 0) * (1 - across) + (data[at + width + 1] ?? 0) * across;
  return upper * (1 - down) + lower * down;
}

/** Crops the box out of the picture, rotates it level and resamples it to the given size. */
export function cutOut(picture: Grey, box: Box, { width, height }: Size): Float32Array {
  const stepX = box.width / width;
  const stepY = box.height / height;
  // Average several samples when downscaling, or the dots of a dot-matrix printer would fall between them.
  const samples = Math.max(1, Math.min(4, Math.round(Math.max(stepX, stepY))));
  const cos = Math.cos(box.angle);
  const sin = Math.sin(box.angle);
  const rightX = (cos * stepX) / samples;
  const rightY = (sin * stepX) / samples;
  const { data, width: stride } = picture;
  const lastX = picture.width - 1;
  const lastY = picture.height - 1;
  const shades = new Float32Array(width * height);
  for (let row = 0; row < height * samples; row++) {
    const start = pointIn(box, {
      x: stepX / samples / 2 - box.width / 2,
      y: ((row + 0.5) / samples) * stepY - box.height / 2,
    });
    let { x, y } = start;
    for (let at = Math.floor(row / samples) * width, end = at + width; at < end; at++) {
      let shade = 0;
      for (let sample = 0; sample < samples; sample++, x += rightX, y += rightY) {
        // With several samples a pixel, bilinear interpolation would cost time and gain nothing.
        if (samples < 2) shade += shadeAt(picture, x, y);
        else
          shade +=
            data[(y < 0 ? 0 : y > lastY ? lastY : y | 0) * stride + (x < 0 ? 0 : x > lastX ? lastX : x | 0)] ?? 0;
      }
      shades[at] = (shades[at] ?? 0) + shade / (samples * samples);
    }
  }
  return shades;
}

/** A floor on the range between ink and paper. Stretching a smaller range would amplify noise into false letters. */
const MIN_CONTRAST = 48;

/** Stretches the contrast to -1…1, in place, so that dim photos and faded print look like fresh print. */
export function stretch(shades: Float32Array): Float32Array {
  const counts = new Uint32Array(256);
  for (const shade of shades) counts[shade | 0] = (counts[shade | 0] ?? 0) + 1;
  const shadeAbove = (share: number) => {
    let rest = shades.length * share;
    return counts.findIndex((count) => (rest -= count) < 0);
  };
  const paper = shadeAbove(0.99);
  const range = Math.max(MIN_CONTRAST, paper - shadeAbove(0.002));
  for (let at = 0; at < shades.length; at++) {
    shades[at] = Math.max(-1, Math.min(1, 1 - (2 * (paper - (shades[at] ?? 0))) / range));
  }
  return shades;
}
