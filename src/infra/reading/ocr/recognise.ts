import type { Fragment } from "@/domain/reading/rows";
import { weightedMedian, type Box } from "./box";
import { cutOut, stretch, type Grey } from "./grey";
import { models, type Output } from "./models";

const MAX_WIDTH = 2400;

/** How a line is scaled for the model. Narrow till fonts lose thin letters unless they are stretched horizontally. */
export interface LineScale {
  height: number;
  stretch: number;
}
/** `GLANCE` takes half the time of `CLOSE`, and is enough for clear print. */
export const FAST_SCALE: LineScale = { height: 32, stretch: 1.1 };
export const ACCURATE_SCALE: LineScale = { height: 48, stretch: 1.1 };

export interface Recognised {
  text: string;
  confidence: number;
  /** The lowest confidence of any letter. */
  weakest: number;
}

export type Line = Fragment & Recognised & { box: Box };

interface Letter {
  character: string;
  score: number;
  /** The number of time steps since the previous letter, and the highest score for a space within them. */
  distance: number;
  spaceScore: number;
}

/** Greedy CTC decoding: takes the best class at each time step, and drops repeats and blanks. */
function lettersOf({ data, dims: [, steps = 0, classes = 0] }: Output, alphabet: string[]): Letter[] {
  const space = classes - 1;
  const letters: Letter[] = [];
  let previous = 0;
  let previousStep = 0;
  let spaceScore = 0;
  for (let step = 0; step < steps; step++) {
    const scores = data.subarray(step * classes, (step + 1) * classes);
    let best = 0;
    if ((scores[0] ?? 0) < 0.5) {
      for (let index = 1; index < classes; index++) if ((scores[index] ?? 0) > (scores[best] ?? 0)) best = index;
    }
    spaceScore = Math.max(spaceScore, scores[space] ?? 0);
    if (best !== previous && best !== 0 && best !== space) {
      letters.push({
        character: alphabet[best] ?? "",
        score: scores[best] ?? 0,
        distance: step - previousStep,
        spaceScore,
      });
      [previousStep, spaceScore] = [step, 0];
    }
    previous = best;
  }
  return letters;
}

/**
 * Inserts spaces. The model was trained mostly on Chinese and under-predicts them, so wide gaps lower the threshold.
 */
function joinWithSpaces(letters: Letter[]): string {
  const pitch = weightedMedian(letters.map(({ distance }) => ({ value: distance, weight: 1 })));
  const spaceThreshold = (distance: number) => (distance >= 1.7 * pitch ? 0.02 : distance > 1.3 * pitch ? 0.15 : 0.6);
  return letters
    .map(({ character, distance, spaceScore }) => (spaceScore > spaceThreshold(distance) ? " " : "") + character)
    .join("")
    .trim();
}

export async function recogniseLine(picture: Grey, line: Box, look: LineScale): Promise<Recognised> {
  const natural = (look.stretch * look.height * line.width) / line.height;
  const width = Math.min(MAX_WIDTH, Math.max(16, Math.round(natural / 8) * 8));
  const { recognise, alphabet } = await models();
  const shades = stretch(cutOut(picture, line, { width, height: look.height }));
  const letters = lettersOf(await recognise(shades, width, look.height), alphabet);
  const confidence = letters.reduce((sum, { score }) => sum + score / letters.length, 0);
  return {
    text: joinWithSpaces(letters),
    confidence,
    weakest: Math.min(confidence, ...letters.map(({ score }) => score)),
  };
}
