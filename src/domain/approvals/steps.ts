// Manager approval steps, which come before finance's review. An expense stays `pending_review` through all of them.
import { forbidden } from "../errors/errors";
import type { Actor } from "../people/actor";
import { actsFor, can, type Involved, type Ownership } from "../people/permissions";
import type { Status } from "./status";

export interface Steps extends Involved {
  /** How many managers must approve the expense. */
  steps: number;
  isRejected: boolean;
}

export const UNDECIDED = {
  waitingKey: null,
  firstKey: null,
  firstBy: null,
  secondKey: null,
  secondBy: null,
  isRejected: false,
};

export interface Superior {
  managerKey: string | null;
  /** The person is active and has an e-mail address to sign in with. */
  canDecide: boolean;
}

/**
 * Both amounts are in the home currency. `value` is null without an exchange rate, which counts as above the threshold.
 */
export const stepsFor = (value: number | null, secondAbove: number | null) =>
  secondAbove !== null && (value === null || Math.abs(value) > secondAbove) ? 2 : 1;

/**
 * Returns the manager who decides next, or null if finance does.
 * A manager who cannot decide this expense is skipped for the next one up.
 */
export function dueManager(ownerKey: string, steps: Steps, people: Map<string, Superior>): string | null {
  const { firstKey, firstBy, secondKey, assistantKey } = steps;
  if (steps.steps <= (secondKey ? 2 : firstKey ? 1 : 0)) return null;
  const passed = new Set<string>();
  for (
    let key = people.get(firstKey ?? ownerKey)?.managerKey;
    key && !passed.has(key);
    key = people.get(key)?.managerKey
  ) {
    // Someone who decided the first step as a stand-in has approved already.
    if (people.get(key)?.canDecide && key !== ownerKey && key !== assistantKey) return key === firstBy ? null : key;
    passed.add(key);
  }
  return null;
}

export const withDecision = <One extends Steps>(
  steps: One,
  managerKey: string,
  by: string,
  isRejected = false,
): One => ({
  ...steps,
  ...(steps.firstKey ? { secondKey: managerKey, secondBy: by } : { firstKey: managerKey, firstBy: by }),
  isRejected,
});

/** Undoes the last decision, and the first too if a single approval covered both steps. */
export function withoutLastDecision<One extends Steps>(steps: One): One {
  const keepsFirst = steps.secondKey !== null && (steps.isRejected || steps.firstBy !== steps.secondBy);
  return { ...steps, ...UNDECIDED, ...(keepsFirst && { firstKey: steps.firstKey, firstBy: steps.firstBy }) };
}

interface Stepped {
  ownerKey: string;
  status: Status;
  approval: Steps | null;
}

/** Whether the actor, or anyone who created their API key, owns the expense or entered it as an assistant. */
export const hasConflictOfInterest = (
  { key, makerKeys = [] }: Actor,
  { ownerKey, approval }: Pick<Ownership, "ownerKey" | "approval">,
) => [key, ...makerKeys].some((one) => one === ownerKey || one === approval?.assistantKey);

/**
 * Returns the manager step that a status change amounts to, or null if the actor is not acting as a
 * manager or a stand-in.
 */
export function planStep(
  actor: Actor,
  expense: Stepped,
  to: Status,
  isOverride: boolean,
): "approved" | "rejected" | "reopened" | null {
  const { status, approval } = expense;
  if (!approval) return null;
  const isFor = (key: string | null) => key !== null && actsFor(actor).includes(key);
  if (to === "pending_review") {
    const [lastKey, lastBy] = approval.secondKey
      ? [approval.secondKey, approval.secondBy]
      : [approval.firstKey, approval.firstBy];
    const stillStands = status === (approval.isRejected ? "rejected" : "pending_review");
    return stillStands && [lastBy, lastKey].includes(actor.key) && isFor(lastKey) ? "reopened" : null;
  }
  if (to === "draft" || status !== "pending_review" || !isFor(approval.waitingKey)) return null;
  const isFinance = can(actor, "decide:expenses");
  if (!hasConflictOfInterest(actor, expense)) return isOverride && isFinance ? null : to;
  if (isFinance) return null;
  throw forbidden(
    "Nobody can decide their own expense, or one that they entered. Its manager has to.",
    "self_approval",
  );
}
