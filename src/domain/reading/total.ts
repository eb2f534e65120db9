import type { MoneyLine } from "./money-lines";
import { candidatesIn, type Candidate, type Sign, type Signs } from "./total-candidates";
import { WEIGHTS } from "./total-weights";

/**
 * Probability thresholds: to report a total, to report an unlabelled one, to call it certain, and to keep a runner-up.
 */
const CHANCE = { given: 0.5, unlabelled: 0.6, certain: 0.95, rival: 0.04 };

export interface Total {
  /** Null if no candidate is likely enough. */
  best: (Candidate & { chance: number; isCertain: boolean }) | null;
  rivals: number[];
}

/** Returns each option's probability: a softmax over the weighted sums of their features. */
export function chancesOf(options: Signs[], weights: Record<Sign, number>): number[] {
  const scores = options.map((signs) =>
    Object.entries(signs).reduce((score, [sign, strength]) => score + weights[sign as Sign] * strength, 0),
  );
  const odds = scores.map((score) => Math.exp(score - Math.max(...scores)));
  const all = odds.reduce((sum, one) => sum + one);
  return odds.map((one) => one / all);
}

export const optionsOf = (candidates: Candidate[]): Signs[] => [...candidates.map(({ signs }) => signs), { none: 1 }];

export function findTotal(lines: MoneyLine[]): Total {
  const candidates = candidatesIn(lines);
  const chances = chancesOf(optionsOf(candidates), WEIGHTS);
  const ranked = candidates
    .map((candidate, index) => ({ ...candidate, chance: chances[index] ?? 0 }))
    .sort((a, b) => b.chance - a.chance);
  const [first] = ranked;
  const isGiven =
    first && first.chance >= CHANCE.given && (first.line.label !== null || first.chance >= CHANCE.unlabelled);
  const best = isGiven ? { ...first, isCertain: first.chance >= CHANCE.certain } : null;
  const rivals = ranked.filter(({ chance, value }) => chance >= CHANCE.rival && value !== best?.value);
  return { best, rivals: rivals.map(({ value }) => value) };
}
