import { forbidden } from "../errors/errors";
import { ROLES, type Actor, type Role } from "./actor";

/** The minimum role for each permission. Nothing outside this file compares roles to grant access. */
const PERMISSIONS = {
  "use:own": "employee",
  "see:sent_expenses": "finance",
  "enter:others_expenses": "finance",
  "decide:expenses": "finance",
  "see:directory": "finance",
  "manage:pay_runs": "finance",
  "manage:cards": "finance",
  "manage:rates": "finance",
  "see:metrics": "finance",
  "fetch:rates": "admin",
  "manage:people": "admin",
  "manage:keys": "admin",
  "manage:company": "admin",
  "manage:jobs": "admin",
  "see:audit_log": "admin",
} as const satisfies Record<string, Role>;
export type Permission = keyof typeof PERMISSIONS;

export const roleFor = (permission: Permission): Role => PERMISSIONS[permission];

export const can = (actor: Pick<Actor, "role">, permission: Permission) =>
  ROLES.indexOf(actor.role) >= ROLES.indexOf(roleFor(permission));

export function requirePermission(actor: Actor, permission: Permission): void {
  if (!can(actor, permission) && actor.lacksSecondFactor)
    throw forbidden("Your role needs two-step sign-in. Turn it on under Account.", "second_factor");
  if (!can(actor, permission))
    throw forbidden(`Only ${roleFor(permission) === "admin" ? "an admin" : "finance"} can do this.`);
}

/**
 * Requires recent re-authentication, so that an unattended browser is not enough to divert money. API keys are exempt.
 */
export function requireConfirmed({ session }: Actor): void {
  if (session?.isConfirmed === false)
    throw forbidden(
      "Confirm that it is you, with your password or a code. With single sign-on, sign in again.",
      "confirm",
    );
}

/** Returns the keys of the managers whose approval steps the actor can decide. */
export const actsFor = ({ key, duties }: Actor) => [
  ...(duties?.isManager ? [key] : []),
  ...(duties?.standsInFor ?? []),
];

/** Whether the actor has a review queue, as finance or as a manager. */
export const hasReviewQueue = (actor: Actor) => can(actor, "decide:expenses") || actsFor(actor).length > 0;

export const assists = ({ duties }: Actor, ownerKey: string) => duties?.assists.includes(ownerKey) ?? false;

/** Monthly totals ignore duties: they cover the actor's own expenses, or everyone's for finance. */
export const withoutDuties = (actor: Actor): Actor => ({ ...actor, duties: undefined });

/** The expenses that someone may see. An expense is visible if it matches any one of these conditions. */
export interface Scope {
  ownedBy: string;
  /** If set, all that was ever sent is visible, as are the drafts that this person uploaded for others. */
  sentOrUploadedBy?: string;
  /** Expenses submitted by this manager's direct reports, and those decided in this manager's step. */
  managedBy?: string;
  /** Expenses waiting for these managers, and those that the person decided on their behalf. */
  waitingFor: string[];
  /** Expenses that the person entered as the assistant of these people. */
  enteredFor: string[];
}

/** The single definition of visibility. `canSee` applies it to a row, and list queries turn it into SQL. */
export const visibleTo = (actor: Actor): Scope => ({
  ownedBy: actor.key,
  sentOrUploadedBy: can(actor, "see:sent_expenses") ? actor.key : undefined,
  managedBy: actor.duties?.isManager ? actor.key : undefined,
  waitingFor: actsFor(actor),
  enteredFor: actor.duties?.assists ?? [],
});

export type Involved = Record<
  "waitingKey" | "firstKey" | "firstBy" | "secondKey" | "secondBy" | "assistantKey",
  string | null
>;

export interface Ownership {
  ownerKey: string;
  uploaderKey: string;
  status: string;
  /** When it was first sent, or null. */
  submittedAt: unknown;
  /** The owner's manager. */
  managerKey?: string | null;
  approval?: Involved | null;
}

/** Whether it is the actor's own, or one that they entered as its owner's assistant. */
export const isSender = (actor: Actor, { ownerKey, approval }: Pick<Ownership, "ownerKey" | "approval">) =>
  ownerKey === actor.key || (approval?.assistantKey === actor.key && assists(actor, ownerKey));

export function canSee(actor: Actor, expense: Ownership): boolean {
  const { sentOrUploadedBy, managedBy, waitingFor } = visibleTo(actor);
  const { uploaderKey, status, managerKey, approval } = expense;
  if (isSender(actor, expense)) return true;
  if (sentOrUploadedBy !== undefined) return expense.submittedAt !== null || uploaderKey === sentOrUploadedBy;
  const isFor = (key?: string | null) => waitingFor.includes(key ?? "");
  const hasDecided = (key?: string | null, by?: string | null) => isFor(key) && [key, by].includes(actor.key);
  return (
    status !== "draft" &&
    ((managedBy !== undefined && managerKey === managedBy) ||
      isFor(approval?.waitingKey) ||
      hasDecided(approval?.firstKey, approval?.firstBy) ||
      hasDecided(approval?.secondKey, approval?.secondBy))
  );
}

/** Even that a colleague has a copy would be a leak, so a flag shows only to those who may see what it points to. */
export const seesFlag = (actor: Actor, { code, other }: { code: string; other: Ownership | null }) =>
  other ? canSee(actor, other) : code !== "colleague_card" || can(actor, "manage:cards");

/** Assumes that the actor can see the expense. Seeing it only as a manager does not allow changing it. */
export const canChange = (actor: Actor, expense: Ownership) =>
  isSender(actor, expense) || can(actor, "enter:others_expenses");

/** Managers and assistants do not see pay run details. */
export const seesPayment = (actor: Actor, { ownerKey }: Ownership) =>
  ownerKey === actor.key || can(actor, "manage:pay_runs");

/** Nor do they see the lines of the owner's card. */
export const seesCardLines = (actor: Actor, { ownerKey }: Ownership) =>
  ownerKey === actor.key || can(actor, "manage:cards");

/** A mail stays its sender's when an expense from it is moved to a colleague, since it may hold much else. */
export const seesMail = (actor: Actor, { ownerKey }: Ownership, mail: { personKey: string | null }) =>
  mail.personKey === ownerKey || can(actor, "see:sent_expenses");
