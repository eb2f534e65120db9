// A conditional logit: of a receipt's options one is right, and the weights should give that one the highest chance.
import { chancesOf } from "@/domain/reading/total";
import type { Sign, Signs } from "@/domain/reading/total-candidates";

type Weights = Record<Sign, number>;

export interface Example {
  options: Signs[];
  right: number;
}

/** How hard each weight is pulled back to where it started. A few hundred receipts say little of a rare sign. */
const PULL = 2;
const STEPS = 800;
const STEP_SIZE = 0.02;
const FOLDS = 5;

export function fitted(examples: Example[], start: Weights): Weights {
  const weights = { ...start };
  const signs = Object.keys(start) as Sign[];
  for (let step = 0; step < STEPS; step++) {
    const slopes = Object.fromEntries(signs.map((sign) => [sign, PULL * (start[sign] - weights[sign])])) as Weights;
    for (const { options, right } of examples) {
      for (const [place, chance] of chancesOf(options, weights).entries())
        for (const sign of signs) slopes[sign] += (Number(place === right) - chance) * (options[place]?.[sign] ?? 0);
    }
    for (const sign of signs) weights[sign] += STEP_SIZE * slopes[sign];
  }
  return weights;
}

/** For each example, the chance of its likeliest option under weights that have not seen it. */
export function crossValidated(examples: Example[], start: Weights): { chance: number; isRight: boolean }[] {
  return Array.from({ length: FOLDS }, (_, fold) => {
    const isHeldOut = (_example: Example, index: number) => index % FOLDS === fold;
    const weights = fitted(
      examples.filter((example, index) => !isHeldOut(example, index)),
      start,
    );
    return examples.filter(isHeldOut).map(({ options, right }) => {
      const chances = chancesOf(options, weights);
      const chance = Math.max(...chances);
      return { chance, isRight: chances.indexOf(chance) === right };
    });
  }).flat();
}
